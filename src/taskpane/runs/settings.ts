/** What the pane keeps in a workbook, as JSON. docs/pane.md describes the format. Released formats must stay readable. */
import { InputError } from "../../errors";
import type { InputName } from "./report";

const FORMAT = 1;
/** The oldest records leave the pane's list. Their sheets keep them. */
const MOST_RECORDS = 50;

export type Texts<K extends string = string> = Readonly<Partial<Record<K, string>>>;

/** The Run tab's controls. */
export interface Form {
  readonly report: string;
  readonly inputs: Texts<InputName>;
  /** The options, by family of reports, then by key. The key `more` holds any others as text, and `range` the address of the same on a sheet. */
  readonly options: Readonly<Partial<Record<string, Texts>>>;
  readonly keepsInputs: boolean;
  /** The addresses that a template put here, whose data is illustrative. */
  readonly examples?: readonly string[];
}

export interface InputRecord {
  readonly name: InputName;
  /** The source, as the form had it: an address, a name, or a date that was typed. */
  readonly source: string;
  readonly hash: string;
  /** The address of its copy, if one was kept. */
  readonly copy?: string;
}

/** All that it takes to repeat a run, and to tell that the repeat is exact. */
export interface RunRecord {
  readonly report: string;
  readonly sheet: string;
  readonly version: string;
  /** The time is in ISO form, UTC. */
  readonly time: string;
  readonly options: Texts;
  readonly inputs: readonly InputRecord[];
  readonly resultHash: string;
}

export interface Settings {
  readonly form: Form;
  /** The records, oldest first. */
  readonly records: readonly RunRecord[];
}

export const NEW_SETTINGS: Settings = {
  form: { report: "cva", inputs: {}, options: {}, keepsInputs: false },
  records: [],
};

export function writeSettings({ form, records }: Settings): string {
  return JSON.stringify({ format: FORMAT, form, records: records.slice(-MOST_RECORDS) });
}

type Test = (value: unknown) => boolean;
const isText: Test = (value) => typeof value === "string";
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const allOf = (test: Test) => (value: unknown) => isObject(value) && Object.values(value).every(test);
const listOf = (test: Test) => (value: unknown) => Array.isArray(value) && value.every(test);
const shaped = (tests: Record<string, Test>) => (value: unknown) =>
  isObject(value) && Object.entries(tests).every(([key, test]) => test(value[key]));

// prettier-ignore
const isSettings = shaped({
  form: shaped({ report: isText, inputs: allOf(isText), options: allOf(allOf(isText)), keepsInputs: (value) => typeof value === "boolean", examples: (value) => value === undefined || listOf(isText)(value) }),
  records: listOf(shaped({
    report: isText, sheet: isText, version: isText, time: isText, resultHash: isText, options: allOf(isText),
    inputs: listOf((input) => allOf(isText)(input) && shaped({ name: isText, source: isText, hash: isText })(input)),
  })),
});

export function readSettings(text: string): Settings {
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    // It is refused below.
  }
  const format = isObject(stored) ? stored.format : undefined;
  if (typeof format === "number" && format > FORMAT)
    throw new InputError(`This workbook's pane settings have format ${format}, from a later Keel. Update Keel.`);
  if (format !== FORMAT || !isSettings(stored)) throw new InputError("This workbook's pane settings are damaged.");
  const { form, records } = stored as Settings;
  return { form, records };
}
