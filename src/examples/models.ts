import type { Call } from "./example";

export const EXAMPLES: readonly Call[] = [];
