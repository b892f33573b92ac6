/** The tables of the advanced CVA charge: exposure profiles, and the protection that hedges them. */
import type { SpreadHedge, SpreadProfile } from "../../../capital/spreadProfiles";
import { isBlank, readText, type CellRange, type Reading, type ResultTable } from "../../../cells/cells";
import { readDate } from "../../../cells/dates";
import { readOptions } from "../../../cells/options";
import { readCreditSpread, readRecovery, readTime } from "../../../cells/quantities";
import { refusalAt } from "../../../errors";
import { DEFAULT_RECOVERY } from "../../../market/creditCurve";
import { greatest, groupBy, sum } from "../../../math/arrays";
import { interpolate } from "../../../math/interpolation";
import { nameKey } from "../../../names";
import { yearsBetween } from "../../../time/day";
import { hasNoRows, readMaturity, readRows, readSize, required, sameThroughout } from "../read/codes";
import { ADVANCED_KEYS } from "../read/optionKeys";
import { advancedResult } from "./advancedCvaTables";

const SHAPE = {
  name: "profiles",
  required: ["discountedEe"],
  optional: ["counterparty", "nettingSet", "time", "date", "stressedEe", "spread", "recovery"],
} as const;

/** Dates count from the earliest in the table. Rows of one netting set and time add up. */
function readProfiles(range: CellRange, reading: Reading): SpreadProfile[] {
  const check = sameThroughout();
  const rows = readRows(range, SHAPE, reading, ["counterparty", "nettingSet"], (fields, source) => {
    const set = fields.optional("nettingSet", readText);
    const counterparty = required(
      fields.optional("counterparty", readText) ?? set,
      "counterparty is blank. Name it on every row.",
    );
    const date = isBlank(fields.cell("time")) ? fields.optional("date", readDate) : undefined;
    const time = date === undefined ? fields.required("time", readTime) : 0;
    const exposure = fields.required("discountedEe", readSize);
    const spread = fields.optional("spread", readCreditSpread);
    const recovery = fields.optional("recovery", readRecovery) ?? DEFAULT_RECOVERY;
    const key = JSON.stringify([counterparty, set ?? ""].map(nameKey));
    check("", "the table", date === undefined ? "a time" : "a date", source);
    check(key, counterparty, `a recovery of ${recovery}`, source);
    check(`${key} ${date ?? time}`, `${counterparty} at that time`, `a spread of ${spread ?? 0}`, source);
    const stressed = fields.optional("stressedEe", readSize);
    return {
      key,
      counterparty,
      nettingSet: set ?? counterparty,
      date,
      time,
      exposure,
      stressed,
      spread,
      recovery,
      source,
    };
  });
  const today = -greatest(rows, ({ date = 0 }) => -date);
  return [...groupBy(rows, ({ key }) => key).values()].map((own) => {
    const { counterparty, nettingSet, recovery } = own[0];
    const points = [...groupBy(own, ({ date, time }) => (date === undefined ? time : yearsBetween(today, date)))];
    points.sort(([a], [b]) => a - b);
    // Without a row for today, the first exposure stands for it too.
    if (points[0][0] > 0) points.unshift([0, points[0][1]]);
    const hasSpreads = own.some(({ spread }) => spread);
    const isStressed = own.some(({ stressed }) => stressed);
    const gap = points.find(([time, [{ spread }]]) => hasSpreads && time > 0 && spread === undefined);
    if (gap)
      throw refusalAt(gap[1][0].source, `spread is blank. Give one on every row of ${counterparty}, or on none.`);
    const exposures = points.map(([, same]) => sum(same, ({ exposure }) => exposure));
    return {
      ...{ counterparty, nettingSet, recovery, exposures, times: points.map(([time]) => time) },
      stressedExposures: isStressed ? points.map(([, same]) => sum(same, ({ stressed = 0 }) => stressed)) : exposures,
      spreads: hasSpreads ? points.map(([, [{ spread = 0 }]]) => spread) : undefined,
    };
  });
}

function readHedges(range: CellRange, profiles: readonly SpreadProfile[], reading: Reading): SpreadHedge[] {
  if (hasNoRows(range, "notional")) return [];
  const shape = {
    name: "hedges",
    required: ["notional", "maturity"],
    optional: ["name", "counterparty", "spread", "recovery"],
  } as const;
  const profilesOf = groupBy(profiles, ({ counterparty }) => nameKey(counterparty));
  return readRows(range, shape, reading, ["name"], (fields) => {
    const name = fields.optional("name", readText) ?? fields.required("counterparty", readText);
    const notional = fields.required("notional", readSize);
    const maturity = readMaturity(fields, "maturity");
    const own = profilesOf.get(nameKey(name))?.[0];
    const { spreads, times = [] } = own ?? {};
    const usual = spreads && interpolate(times, (i) => spreads[i] || spreads[1], maturity);
    const recovery = fields.optional("recovery", readRecovery) ?? own?.recovery ?? DEFAULT_RECOVERY;
    return { name, notional, maturity, recovery, spread: fields.optional("spread", readCreditSpread) ?? usual };
  });
}

/** The profiles, as the calculator reads them. */
export function profilesTable(profiles: readonly SpreadProfile[]): ResultTable {
  const rows = profiles.flatMap(({ counterparty, nettingSet, times, exposures, spreads, recovery }) =>
    times.map((time, i) => [counterparty, nettingSet, time, exposures[i], spreads?.[i] ?? "", recovery]),
  );
  return [["counterparty", "nettingSet", "time", "discountedEe", "spread", "recovery"], ...rows];
}

export function advancedCvaTable(inputs: {
  profiles: CellRange;
  history: CellRange;
  hedges?: CellRange;
  options?: CellRange;
}): ResultTable {
  const options = readOptions(inputs.options, ADVANCED_KEYS);
  const profiles = readProfiles(inputs.profiles, options.reading);
  return advancedResult(profiles, readHedges(inputs.hedges ?? [], profiles, options.reading), inputs.history, options);
}
