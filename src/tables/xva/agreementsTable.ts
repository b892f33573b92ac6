import { at, InputError } from "../../errors";
import { MARGIN_KINDS, type Agreement } from "../../exposure/collateral";
import { isEmptyRange, nameKey, readText, show, type Range, type Reading } from "../cells";
import { isNearMiss, oneOf, readBoolean } from "../choices";
import type { Fields } from "../fields";
import { readNumber } from "../numbers";
import { readDays } from "../quantities";
import { labelled, readTable } from "../table";

// prettier-ignore
export const AGREEMENT_KEYS = [
  "threshold", "ownThreshold", "mta", "initialMargin", "mporDays", "callDays", "oneWay", "margin", "collateral", "ownInitialMargin", "maintenance",
] as const;

function readAmount(cell: unknown): number {
  if (typeof cell === "string" && /^\s*(inf(inite|inity)?|unlimited)\s*$/i.test(cell)) return Number.MAX_SAFE_INTEGER;
  const amount = typeof cell === "string" && cell.includes("%") ? NaN : readNumber(cell);
  if (amount >= 0) return amount;
  throw new InputError(`${show(cell)} is not an amount of zero or more. Enter it in the reporting currency.`);
}

export function readAgreement(fields: Fields<(typeof AGREEMENT_KEYS)[number]>): Agreement {
  const amount = (key: (typeof AGREEMENT_KEYS)[number]): number => fields.optional(key, readAmount) ?? 0;
  const [collateral = 0, maintenance] = [fields.optional("collateral", readNumber), amount("maintenance")];
  const margin = fields.optional("margin", oneOf(MARGIN_KINDS, { static: "none" }));
  if (collateral !== 0 && margin === undefined) {
    throw new InputError(
      "it has collateral but does not say if there are calls too. Add the column margin, with none or variation.",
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
    callDays: Math.max(fields.optional("callDays", readDays(0, 500)) ?? 1, 1),
  };
  if (
    agreement.margin === "maintenance" &&
    (maintenance > agreement.initialMargin || agreement.threshold + agreement.mta > 0)
  ) {
    throw new InputError(
      "a maintenance margin needs an initialMargin at least as large, and takes no threshold or mta. Check the row.",
    );
  }
  return agreement;
}

/** By netting set. The table may cover sets that the book lacks, but not under a slip for one that it has. */
export function readAgreements(
  range: Range | undefined,
  sets: readonly string[],
  reading: Reading,
): Map<string, Agreement> {
  const agreements = new Map<string, Agreement>();
  if (!range || isEmptyRange(range)) return agreements;
  if (range.some(([first]) => typeof first === "string" && /=|^(paths|seed)$/i.test(first))) {
    throw new InputError("agreements holds options. Leave that argument empty, and give the options after it.");
  }
  // A name alone on its row is an agreement with no thresholds, not a title.
  const rows = readTable(
    range,
    { name: "agreements", required: ["nettingSet"], optional: AGREEMENT_KEYS, hasTitles: false },
    reading,
  );
  const names = rows.map(({ place, fields }) => at(place, () => fields.required("nettingSet", readText)));
  const [known, covered] = [new Set(sets.map(nameKey)), new Set(names.map(nameKey))];
  rows.forEach((row, i) =>
    at(labelled(row, "nettingSet"), () => {
      const name = names[i];
      if (agreements.has(nameKey(name))) throw new InputError("that netting set has another row too. Keep one.");
      const meant = known.has(nameKey(name))
        ? undefined
        : sets.find(
            (set) =>
              !covered.has(nameKey(set)) && isNearMiss(name, set) && set.replace(/\d/g, "") !== name.replace(/\d/g, ""),
          );
      if (meant) throw new InputError(`no trade is in ${show(name)}. Did you mean ${meant}?`);
      agreements.set(nameKey(name), readAgreement(row.fields));
    }),
  );
  return agreements;
}
