import { CAPITAL_REPORTS } from "./capitalReports";
import { COUNTERPARTY_REPORTS } from "./counterpartyReports";
import { MARKET_RISK_REPORTS } from "./marketRiskReports";
import { MODEL_REPORTS } from "./modelReports";
import type { Report } from "./report";

export const REPORTS: readonly Report[] = [
  ...COUNTERPARTY_REPORTS,
  ...CAPITAL_REPORTS,
  ...MARKET_RISK_REPORTS,
  ...MODEL_REPORTS,
];

export function findReport(id: string): Report | undefined {
  return REPORTS.find((report) => report.id === id);
}
