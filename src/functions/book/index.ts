export * from "./book";
export * from "./inputs";
