/** The commands on a book, as data: their flags, and the worksheet function behind each of their tables. */

export interface BookCommand {
  readonly description: string;
  /** The first is the default. */
  readonly tables: Readonly<Record<string, string>>;
  /** The files that it reads besides trades and market, each under the name of the functions' argument. */
  readonly files: Readonly<Partial<Record<FileName, string>>>;
  /** The options of the functions that have a flag: the key, a word for its value, and what it does. */
  readonly settings: readonly (readonly [string, string, string])[];
}

export type FileName = "agreements" | "proposed" | "scenarios" | "history";

const CURRENCY = ["currency", "code", "the reporting currency"] as const;
const SEED = ["seed", "number", "the seed of the random numbers"] as const;
const PATHS = ["paths", "count", "how many paths to simulate"] as const;
const WORKERS = ["workers", "count", "how many threads to use"] as const;

// prettier-ignore
const XVA_TABLES = [
  "report", "profile", "summary", "ifrs13", "martingales", "allocation", "sensitivities", "compare", "wrongway", "losses",
  "incremental", "calibration",
];

const tablesOf = (family: string, names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, `${family}.${name.toUpperCase()}`]));

export const BOOK_COMMANDS = {
  value: {
    description: "Value a book, or list its cash flows, sensitivities or scenarios.",
    tables: {
      values: "BOOK.VALUE",
      cashflows: "BOOK.CASHFLOWS",
      sensitivities: "BOOK.SENSITIVITIES",
      scenarios: "BOOK.SCENARIOS",
      market: "MARKET.CHECK",
    },
    files: { scenarios: "moves of the market, for --table scenarios" },
    settings: [CURRENCY, ["by", "column", "group sensitivities and scenarios, such as by counterparty"]],
  },
  cva: {
    description: "Work out the counterparty risk of a book of rates and FX trades.",
    tables: { ...tablesOf("XVA", XVA_TABLES), check: "INPUT.CHECK" },
    files: { agreements: "the collateral agreements", proposed: "new trades, for --table incremental" },
    settings: [
      ["method", "name", "montecarlo, options, sensitivity or addon"],
      ["sampler", "name", "pseudo or sobol"],
      ["targetError", "size", "stop at this standard error, such as 0.1%"],
      PATHS,
      SEED,
      ["grid", "tenor", "a fixed step between exposure dates, such as 3M"],
      ["engine", "name", "fast or direct"],
      WORKERS,
      CURRENCY,
      ["self", "name", "our own name in the market, for DVA"],
    ],
  },
  var: {
    description: "Work out the value-at-risk of a book, from a history of its market.",
    tables: {
      summary: "VAR.BOOK",
      ...tablesOf("VAR", ["pnl", "worst", "breakdown", "stressed", "factors", "dropped"]),
    },
    files: { history: "dates, then a column for each quote" },
    settings: [
      ["confidence", "level", "such as 0.99"],
      ["horizon", "days", "the holding period"],
      ["window", "length", "use only the latest changes, such as 250"],
      ["start", "date", "the first date of the history to use"],
      ["end", "date", "the last date of the history to use"],
      ["quantile", "rule", "interpolated, conservative, lower, inc or exc"],
      ["by", "column", "group by class, or by a column of the trades"],
      ["method", "name", "historical or montecarlo"],
      PATHS,
      SEED,
      WORKERS,
      CURRENCY,
    ],
  },
} satisfies Record<string, BookCommand>;

export type BookCommandName = keyof typeof BOOK_COMMANDS;

export const FORMATS = ["text", "csv", "json"] as const;

export interface BookFlags {
  readonly sample?: boolean;
  readonly table: string;
  readonly format: (typeof FORMATS)[number];
  readonly encoding?: string;
  readonly decimalMark?: "." | ",";
  readonly market?: readonly string[];
  /** The other flags are those that name a file, the date and the options. */
  readonly [flag: string]: string | readonly string[] | boolean | undefined;
}
