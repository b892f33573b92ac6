export * from "./models";
export * from "./statistics";
