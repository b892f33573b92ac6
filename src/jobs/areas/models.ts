export { modelComparison } from "../../tables/models/comparison";
export { modelFitTable } from "../../tables/models/modelFit";
export { modelPanelTable, modelPathsTable, modelRatesTable, modelRepriceTable } from "../../tables/models/modelRuns";
