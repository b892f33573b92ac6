/** The CVA charges of a book that rest on its exposures: BA-CVA, and the CRR's two. */
import { refuseUnmapped } from "../../../capital/book";
import { eadOf, weightedExposure, type EadSettings } from "../../../capital/bookCva";
import { simulateWithSpreads, spreadTo } from "../../../capital/spreadProfiles";
import { isBlankOrZero, readText, type CellRange, type ResultTable } from "../../../cells/cells";
import { oneOf } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { readShift } from "../../../cells/quantities";
import type { Job } from "../../../exposure/job";
import type {} from "../../../exposure/planner";
import { withEnoughPaths } from "../../../xva/batches";
import type { KeyedInputs } from "../../xva/read/xvaBook";
import { simulatedBook } from "../../xva/read/xvaBook";
import { readCreditHedges, readProtection } from "../read/bookHedges";
import { readCapitalBook } from "../read/capitalBook";
import { readView } from "../read/codes";
import { ownOptions, type CapitalInputs, type EAD_KEYS } from "../read/optionKeys";
import { ADVANCED_VIEWS, advancedResult, readAdvancedSettings } from "./advancedCvaTables";
import { BASIC_METHODS, BASIC_VIEWS, basicResult } from "./basicCvaTables";
import { readMethodTerms } from "./exposureTables";
import { profilesTable } from "./profilesTable";

type EadOptions = Fields<(typeof EAD_KEYS)[number]>;

export function readEadSettings(options: EadOptions): EadSettings {
  return { method: options.optional("ead", oneOf(["saccr", "cem"])) ?? "saccr", ...readMethodTerms(options) };
}

export function bookBasicCvaTable(
  inputs: CapitalInputs & { readonly method: keyof typeof BASIC_METHODS },
): ResultTable {
  const options = ownOptions("basic", inputs);
  const method = BASIC_METHODS[inputs.method];
  const view = readView(options, [...BASIC_VIEWS, "exposures"]);
  const eadSettings = readEadSettings(options);
  const eadMethod = eadSettings.method;
  const book = readCapitalBook(
    inputs,
    eadMethod === "cem" ? undefined : { shift: options.optional("shift", readShift) },
  );
  const exposures = book.sets.map((set) => {
    const ead = eadOf(set, book, eadSettings);
    return weightedExposure(set, book.market, ead, book.parties.read(set.counterparty, method.weightOf));
  });
  if (view === "exposures") {
    const rows = exposures.map(({ counterparty, nettingSet, ead, maturity }) => {
      const cells = book.parties.read(counterparty, (fields) => method.columns.map((column) => fields.cell(column)));
      const codes = cells.map((cell) => {
        if (isBlankOrZero(cell)) return "";
        return typeof cell === "number" ? cell : readText(cell);
      });
      return [counterparty, nettingSet, ...codes, ead, maturity];
    });
    return [["counterparty", "nettingSet", ...method.columns, "ead", "maturity"], ...rows];
  }
  const result = method.apply(exposures, readCreditHedges(inputs.hedges, book, method), false);
  return basicResult({ ...result, figures: { ...result.figures, eadMethod, currency: book.reporting } }, view);
}

export function* bookAdvancedCvaTable(
  inputs: KeyedInputs & CapitalInputs & { readonly history: CellRange },
): Job<ResultTable> {
  const options = ownOptions("advanced", inputs);
  const view = readView(options, [...ADVANCED_VIEWS, "profiles"]);
  readAdvancedSettings(options);
  const book = simulatedBook(inputs, false, refuseUnmapped);
  const { market, reporting, table } = book;
  const hedges = readProtection(inputs.hedges, { market, reporting, reading: table.reading }, (protection, trade) => {
    const credit = market.creditCurve(protection.name, () => trade.discountCurves[0]);
    return { ...protection, recovery: credit.recovery, spread: spreadTo(credit, trade.lastPayDate) };
  });
  const simulated = yield* simulateWithSpreads(yield* withEnoughPaths(book));
  const profiles = simulated.map(({ profile }) => profile);
  if (view === "profiles") return profilesTable(profiles);
  const note = "The stressed VaR is on today's exposure, where the rule has one from a stressed calibration.";
  return advancedResult(profiles, hedges, inputs.history, options, { asOf: market.asOf, currency: reporting, note });
}
