export { cdsIndexValue, ftdValue, riskyCdsValue } from "../../tables/products/structured/protectionTables";
export {
  trancheBaseCorrelation,
  trancheCorrelation,
  trancheLosses,
  trancheSpread,
  trancheValue,
} from "../../tables/products/structured/trancheTables";
