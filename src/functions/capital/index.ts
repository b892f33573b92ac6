export * from "./exposure";
export * from "./basicCva";
export * from "./cva";
export * from "./solvency";
export * from "./hedging";
