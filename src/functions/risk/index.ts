export * from "./backtests";
export * from "./bookVar";
export * from "./charges";
export * from "./parametric";
export * from "./valueAtRisk";
