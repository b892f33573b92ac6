import {
  isBlank,
  isBlankOrZero,
  isEmptyRange,
  readText,
  show,
  type CellRange,
  type Reader,
  type Reading,
} from "../../../cells/cells";
import { choice, isNearMiss, oneOf, readBoolean, spellings } from "../../../cells/choices";
import { withArguments, type Fields } from "../../../cells/fields";
import type { TableShape } from "../../../cells/headings/shape";
import { readNumber } from "../../../cells/numbers";
import { readDays } from "../../../cells/quantities";
import { lifeOf } from "../../../cells/status";
import { labelled, openTable, TableRow, type OpenTable } from "../../../cells/table";
import { isSomething, termRefusals, wordIn } from "../../../cells/terms";
import { InputError, readAll, unlessRefused } from "../../../errors";
import { MARGIN_KINDS, type Agreement } from "../../../exposure/collateral";
import { nameKey, someOf } from "../../../names";
import { notify } from "../../../notices";
import {
  AGREEMENT_COLUMNS,
  AGREEMENT_KEYS,
  AGREEMENT_NAMES,
  AGREEMENT_TERMS,
  type AgreementColumn,
  type AgreementContext,
} from "./agreementTerms";

const WEEKDAYS_BETWEEN_CALLS = new Map(
  Object.entries({
    ...spellings(1, "daily, d, quotidien, quotidienne, journalier, journaliere"),
    ...spellings(5, "weekly, w, 1w, hebdomadaire"),
    ...spellings(10, "fortnightly, 2w"),
  }),
);

const readCallDays: Reader<number> = (cell, reading) =>
  WEEKDAYS_BETWEEN_CALLS.get(wordIn(cell)) ?? readDays(0, 500)(cell, reading);

// prettier-ignore
const readCsa = choice({ yes: "some", no: "none", oneWay: "oneWay", twoWay: "twoWay" }, {
  ...spellings("some", "true, y, 1, oui, vrai, collateralised, collateralized, secured, margined"),
  ...spellings("none", "false, n, 0, non, faux, none, aucun, no CSA, uncollateralised, uncollateralized, unsecured, unmargined"),
  ...spellings("oneWay", "1-way, one-way CSA, unilateral, unilatérale"),
  ...spellings("twoWay", "2-way, two-way CSA, bilateral, bilatérale"),
});

function readAmount(cell: unknown): number {
  if (typeof cell === "string" && /^\s*(inf(ini|inite|inity)?|unlimited|illimit[ée]e?|∞)\s*$/i.test(cell))
    return Number.MAX_SAFE_INTEGER;
  const amount = typeof cell === "string" && cell.includes("%") ? NaN : readNumber(cell);
  if (amount >= 0) return amount;
  throw new InputError(`${show(cell)} is not an amount of zero or more. Enter it in the reporting currency.`);
}

export function readAgreement(fields: Fields<(typeof AGREEMENT_KEYS)[number]>): Agreement {
  const amount = (key: (typeof AGREEMENT_KEYS)[number]): number => fields.optional(key, readAmount) ?? 0;
  const collateral = fields.optional("collateral", readNumber) ?? 0;
  const maintenance = amount("maintenance");
  const margin = fields.optional("margin", oneOf(MARGIN_KINDS, { static: "none" }));
  if (collateral !== 0 && margin === undefined) {
    throw new InputError(
      "it has collateral but does not say if there are calls too. Add the column margin, with none or variation.",
      { field: "collateral" },
    );
  }
  const agreement = {
    margin: margin ?? (maintenance > 0 ? "maintenance" : "variation"),
    threshold: amount("threshold"),
    // Some write our own threshold as a negative value of the trades.
    ownThreshold: fields.optional("oneWay", readBoolean)
      ? Infinity
      : Math.abs(
          fields.optional("ownThreshold", (cell) =>
            typeof cell === "number" ? cell : readAmount(String(cell).replace(/^\s*-/, "")),
          ) ?? 0,
        ),
    mta: amount("mta"),
    initialMargin: amount("initialMargin"),
    ownInitialMargin: amount("ownInitialMargin"),
    maintenance,
    collateral,
    mporDays: fields.optional("mporDays", readDays(0, 250)) ?? 0,
    callDays: Math.max(fields.optional("callDays", readCallDays) ?? 1, 1),
  };
  if (
    agreement.margin === "maintenance" &&
    (maintenance > agreement.initialMargin || agreement.threshold + agreement.mta > 0)
  ) {
    throw new InputError(
      "a maintenance margin needs an initialMargin at least as large, and takes no threshold or mta. Check the row.",
      { reason: "contradiction", field: "maintenance" },
    );
  }
  return agreement;
}

function contradiction(field: AgreementColumn, problem: string): InputError {
  return new InputError(`${problem} Make them agree.`, { reason: "contradiction", field });
}

/** Whether only they post, from any of the three columns that may say so. */
function isOneWay(fields: Fields<AgreementColumn>, csa: string | undefined): boolean {
  const twoWay = fields.optional("twoWay", readBoolean);
  const said = [
    fields.optional("oneWay", readBoolean),
    twoWay === undefined ? undefined : !twoWay,
    csa === "oneWay" || csa === "twoWay" ? csa === "oneWay" : undefined,
  ].filter((each) => each !== undefined);
  if (new Set(said).size > 1) throw contradiction("oneWay", "it is said to be both one-way and two-way.");
  return said.at(0) ?? false;
}

/** A row may say that the set has no agreement, or no longer has one. */
function agreementOn(
  row: TableRow<AgreementColumn>,
  { header }: OpenTable<AgreementColumn>,
  reporting: string,
): Agreement | undefined {
  const { fields } = row;
  const life = fields.optional("status", (cell) => {
    const known = lifeOf(cell);
    if (known) return known;
    throw new InputError(`${show(cell)} does not say whether it is in force. Write live or terminated.`, {
      reason: "unknownWord",
    });
  });
  if (life === "dead" || life === "ended") return undefined;
  // A 0 is a no, unless it may be a blank.
  if (fields.cell("csa") === 0 && fields.blanks === "zeroed")
    throw new InputError("csa is 0, which is also how blanks arrive in this range. Enter yes or no.", {
      reason: "ambiguous",
      field: "csa",
    });
  const csa = fields.optionalOrZero("csa", readCsa);
  if (csa === "none") {
    const held = (["collateral", "initialMargin"] as const).find(
      (key) => !isBlank(fields.cell(key)) && isSomething(fields.cell(key)),
    );
    if (held) throw contradiction(held, `it has no CSA, but it has ${held}.`);
    return undefined;
  }
  const refusal = termRefusals<AgreementContext>(header.terms, row.cells, { fields, reporting }).at(0);
  if (refusal) throw refusal;
  for (const [key, { heading }] of header.columns) {
    if (heading.currency === undefined || heading.currency === reporting || isBlankOrZero(fields.cell(key))) continue;
    const problem = `${heading.text} is not in ${reporting}, the reporting currency. Convert it, or report in ${heading.currency}.`;
    throw new InputError(problem, { reason: "unsupportedTerm", field: key });
  }
  return readAgreement(withArguments(fields, { oneWay: isOneWay(fields, csa) }));
}

const SHAPE: TableShape<AgreementColumn> = {
  name: "agreements",
  required: ["nettingSet"],
  optional: AGREEMENT_COLUMNS,
  // A name alone on its row is an agreement with no thresholds, not a title.
  hasTitles: false,
  names: AGREEMENT_NAMES,
  compared: {
    threshold: readAmount,
    ownThreshold: readAmount,
    mta: readAmount,
    initialMargin: readAmount,
    csa: readCsa,
  },
  terms: AGREEMENT_TERMS,
  refusesTerms: true,
};

/** The agreements, by netting set. The table may cover sets that the book lacks, but not under a slip for one that it has. */
export function readAgreements(
  range: CellRange | undefined,
  sets: readonly string[],
  reporting: string,
  reading: Reading,
): Map<string, Agreement> {
  const agreements = new Map<string, Agreement>();
  if (!range || isEmptyRange(range)) return agreements;
  if (range.some(([first]) => typeof first === "string" && /=|^(paths|seed)$/i.test(first))) {
    const problem = "agreements holds options. Leave that argument empty, and give the options after it.";
    throw new InputError(problem, { reason: "layout", field: "agreements" });
  }
  const table = openTable(range, SHAPE, reading);
  const nameIn = ({ fields }: TableRow<AgreementColumn>): string => fields.required("nettingSet", readText);
  const known = new Set(sets.map(nameKey));
  const covered = new Set(table.rows.map((row) => nameKey(unlessRefused(() => nameIn(row)) ?? "")));
  const seen = new Set<string>();
  const strangers: TableRow<AgreementColumn>[] = [];
  const readRow = (row: TableRow<AgreementColumn>): void => {
    const name = nameIn(row);
    const key = nameKey(name);
    if (seen.has(key))
      throw new InputError("that netting set has another row too. Keep one.", {
        reason: "duplicate",
        field: "nettingSet",
      });
    seen.add(key);
    const isLike = (set: string): boolean =>
      !covered.has(nameKey(set)) && isNearMiss(name, set) && set.replace(/\d/g, "") !== name.replace(/\d/g, "");
    const meant = known.has(key) ? undefined : sets.find(isLike);
    if (meant)
      throw new InputError(`no trade is in ${show(name)}. Did you mean ${meant}?`, {
        reason: "unknownWord",
        field: "nettingSet",
      });
    if (!known.has(key)) strangers.push(row);
    const agreement = known.has(key) ? agreementOn(row, table, reporting) : undefined;
    if (agreement) agreements.set(key, agreement);
  };
  readAll(table.rows, "rows", (row) => labelled(row, "nettingSet"), readRow);
  if (strangers.length > 0) {
    const message = `agreements has rows for netting sets without trades: ${someOf(strangers.map(nameIn), 10)}.`;
    notify({ reason: "unusedRow", message, location: strangers[0].locate("nettingSet") });
  }
  return agreements;
}
