export { varSweep } from "../../tables/risk/varRun";
export { covarianceTable } from "../../tables/risk/covarianceTable";
