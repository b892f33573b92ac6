export { capitalProxyTable } from "../../tables/capital/advancedCvaTables";
export { basicCvaTable } from "../../tables/capital/basicCvaTables";
export { bookAdvancedCvaTable, bookBasicCvaTable } from "../../tables/capital/bookCva";
export { bookSaccrTable, bookScheduleTable } from "../../tables/capital/bookExposure";
export { bookSacvaTable, hedgeSensitivityTable } from "../../tables/capital/bookSacva";
export { bookDefaultScrTable } from "../../tables/capital/bookSolvency";
export { capitalComparisonTable } from "../../tables/capital/comparisonTable";
export { saccrTable, capitalScheduleTable } from "../../tables/capital/exposureTables";
export {
  factorCovarianceTable,
  frontierTable,
  hedgeCurveTable,
  optimalHedgeTable,
} from "../../tables/capital/hedgeTables";
export { capitalParametersTable } from "../../tables/capital/parametersTable";
export { advancedCvaTable } from "../../tables/capital/profilesTable";
export { sacvaTable } from "../../tables/capital/sacvaTables";
export { defaultScrTable, marketScrTable, solvencyHedgeTable } from "../../tables/capital/solvencyTables";
