export * from "./valueAtRisk";
