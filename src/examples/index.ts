/** One working example of every function, on illustrative data. */
import type { Call } from "./example";
import { EXAMPLES as book } from "./book";
import { EXAMPLES as capital } from "./capital";
import { EXAMPLES as inputs } from "./inputs";
import { EXAMPLES as models } from "./models";
import { EXAMPLES as pricing } from "./pricing";
import { EXAMPLES as risk } from "./risk";
import { EXAMPLES as statistics } from "./statistics";
import { EXAMPLES as structured } from "./structured";
import { EXAMPLES as xva } from "./xva";

export interface Topic {
  readonly title: string;
  readonly examples: readonly Call[];
}

export const TOPICS: readonly Topic[] = [
  { title: "Dates, curves and pricing", examples: pricing },
  { title: "Convertibles, credit baskets and weather", examples: structured },
  { title: "Books", examples: [...book, ...inputs] },
  { title: "Counterparty risk", examples: xva },
  { title: "Market risk", examples: risk },
  { title: "Capital and hedging", examples: capital },
  { title: "Rate models", examples: models },
  { title: "Statistics and default models", examples: statistics },
];

export const EXAMPLES: readonly Call[] = TOPICS.flatMap(({ examples }) => examples);
