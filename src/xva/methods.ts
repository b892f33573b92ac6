/** The ways of finding a book's exposure. They stand apart so that reading options does not load the engines. */
export const METHODS = ["montecarlo", "options", "addon", "sensitivity"] as const;
export type Method = (typeof METHODS)[number];
