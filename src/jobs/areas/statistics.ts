export { barrierReport, mertonReport } from "../../tables/statistics/firmModels";
export { historyReport } from "../../tables/statistics/historyReport";
export { intensityReport } from "../../tables/statistics/intensityReport";
export { regressionReport } from "../../tables/statistics/regressionReport";
export {
  correlogramReport,
  durbinWatsonReport,
  normalityReport,
  unitRootReport,
} from "../../tables/statistics/seriesTests";
