export * from "./comparison";
export * from "./prices";
export * from "./simulation";
