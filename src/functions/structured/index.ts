export * from "./convertibles";
export * from "./protection";
export * from "./tranches";
export * from "./weather";
