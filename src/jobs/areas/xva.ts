export { incrementalTable } from "../../tables/xva/incrementalTable";
export { calibrationReport } from "../../tables/xva/modelReport";
export { ownProfileTable } from "../../tables/xva/profileTable";
export { sensitivityTable } from "../../tables/xva/sensitivityTable";
export { runXva } from "../../tables/xva/xvaRun";
export { allocationTable, comparisonTable, lossTable, wrongWayTable } from "../../tables/xva/xvaStudies";
