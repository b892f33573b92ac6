export * from "./xva";
export * from "./xvaAnalysis";
