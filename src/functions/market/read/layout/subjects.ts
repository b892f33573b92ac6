/** From all that is said of a figure to the name, the instrument and the tenor of its row in Keel's table. */
import { cellText, readText, show, type Reading } from "../../../../cells/cells";
import { parseTenor } from "../../../../cells/dates";
import { builtInName } from "../../../../cells/indexNames";
import { unlessRefused } from "../../../../errors";
import { INDICES, isOvernight, type RateIndex } from "../../../../market/indices";
import { notify } from "../../../../notices";
import { tenorYears } from "../../../../time/tenor";
import type { Instrument } from "../instruments";
import { combined, isContract, type Meaning } from "./meaning";

export interface QuoteSubject {
  readonly name: string;
  readonly instrument: Instrument;
  readonly tenor: unknown;
  readonly versus?: string;
}

/** Why a figure cannot be placed. A `foreign` one is of a market that Keel has no curves for, and so can change nothing. */
export interface Doubt {
  readonly doubt: string;
  readonly isForeign?: boolean;
}

/** What the caller knows of figures that say nothing themselves. */
export interface Defaults {
  readonly name?: string;
  readonly instrument?: Instrument;
  /** The one currency of the rest of the market. */
  readonly currency?: string;
}

/** All that is said of one figure. */
export interface Evidence {
  /** What is said by the other cells of its row. */
  readonly labels: readonly Meaning[];
  /** The text of its row's name, if it has one. */
  readonly rowName?: string;
  readonly heading: Meaning;
  readonly titles: readonly Meaning[];
  /** Whether its row's tenor is the day on which it was observed. */
  readonly isHistory: boolean;
  /** Whether the rows of a matrix are the swaps' lengths, and its columns the expiries. */
  readonly isTransposed: boolean;
}

const CREDIT: readonly (Instrument | undefined)[] = ["cds", "spread", "pd", "hazard", "recovery", "rating"];
const TITLE_ADVICE = "Put its index in a title above it, such as EURIBOR 6M swaps";

const indexNamed = (name: string | undefined, { indices = INDICES }: Reading): RateIndex | undefined =>
  indices.find((index) => index.name === name);

function assume(message: string): void {
  notify({ reason: "assumption", message });
}

function creditSubject(evidence: Evidence, instrument: Instrument, defaults: Defaults): QuoteSubject | Doubt {
  const { labels, rowName, heading, titles } = evidence;
  const name = rowName ?? heading.rest ?? titles.find(({ rest }) => rest !== undefined)?.rest ?? defaults.name;
  if (name === undefined) return { doubt: "they are credit quotes of no name. Put the name in a title above them" };
  if (instrument === "recovery" || instrument === "rating") return { name, instrument, tenor: null };
  const months = heading.terms ?? (rowName === undefined ? undefined : titles.find(({ terms }) => terms)?.terms);
  const tenor =
    combined([heading, ...labels]).tenor ??
    (months && `${months[0] % 12 === 0 ? `${months[0] / 12}Y` : `${months[0]}M`}`);
  // A name's own label, such as 3M, is no tenor.
  return { name, instrument, tenor: (rowName === undefined ? tenor : (heading.tenor ?? tenor)) ?? null };
}

function optionSubject(evidence: Evidence, all: Meaning, defaults: Defaults): QuoteSubject | Doubt {
  const name = all.currency ?? all.index?.slice(0, 3) ?? defaults.currency;
  if (name === undefined)
    return { doubt: "they are volatilities in no currency. Put it in their title, as in EUR swaptions" };
  const isLognormal = all.law === "lognormal";
  const [down, across] = evidence.labels.map(({ tenor }) => tenor).filter((tenor) => tenor !== undefined);
  const { heading, isTransposed } = evidence;
  if (all.instrument === "cap") {
    if (heading.tenor !== undefined && down !== undefined)
      return { doubt: "Keel takes caps at the money alone. Keep that column" };
    return { name, instrument: isLognormal ? "blackCap" : "cap", tenor: down ?? heading.tenor };
  }
  const tenors = [down, across ?? heading.tenor].filter((tenor) => tenor !== undefined).map(String);
  const tenor = (isTransposed ? tenors.reverse() : tenors).join("x");
  return { name, instrument: isLognormal ? "blackSwaption" : "swaption", tenor };
}

function pairSubject(pair: string, all: Meaning, rowTenor: unknown): QuoteSubject | Doubt {
  const tenor = rowTenor ?? all.tenor;
  if (all.instrument === "vol" || all.point !== undefined) {
    const point = all.point === undefined || all.point === "atm" ? "" : `x${all.point.toUpperCase()}`;
    return {
      name: pair,
      instrument: "vol",
      tenor: point === "" ? (tenor ?? null) : `${readText(tenor ?? "")}${point}`,
    };
  }
  if (tenor === undefined) {
    const isSpot = all.instrument === undefined || all.instrument === "spot";
    return isSpot
      ? { name: pair, instrument: "spot", tenor: null }
      : { doubt: `they are ${all.instrument} without a tenor` };
  }
  if (all.instrument === "points" || all.instrument === "basis")
    return { name: pair, instrument: all.instrument, tenor };
  return {
    doubt: `they could be ${pair} points, outright rates or volatilities. Say points, basis or vol in their title`,
  };
}

/** The index that a curve's figures are of. */
function indexOf(all: Meaning, evidence: Evidence, defaults: Defaults, reading: Reading): string | Doubt {
  if (all.index !== undefined) return all.index;
  const own = indexNamed(defaults.name, reading);
  const currency = all.currency ?? own?.currency ?? defaults.currency;
  const term = all.terms?.[0];
  if (all.family !== undefined) {
    const isTermRate = /IBOR/.test(all.family);
    // Only the fixings of an overnight index would be mistaken for those of a term rate.
    const name = builtInName(currency, all.family, isTermRate || evidence.isHistory ? term : 0);
    const isOwn = isTermRate && term === undefined && own?.name.startsWith(`${currency}-${all.family}`);
    return (
      name ??
      (isOwn ? own?.name : undefined) ?? {
        doubt: `they do not say which ${all.family} index they are of. ${TITLE_ADVICE}`,
      }
    );
  }
  const isOwnCurrency = (all.currency ?? own?.currency) === own?.currency;
  if (defaults.name !== undefined && (isOwnCurrency || !own)) return defaults.name;
  const known = INDICES.filter((index) => index.currency === all.currency);
  if (all.currency !== undefined && known.length === 0)
    return { doubt: `Keel has no ${all.currency} index`, isForeign: true };
  const texts = [evidence.heading, ...evidence.labels, ...evidence.titles].map(({ text = "" }) => text).join(" ");
  const isOis = /\bois\b/i.test(texts) && !/fed ?funds|effr/i.test(texts);
  const isEuroSwaps = all.currency === "EUR" && (all.instrument === "swap" || term !== undefined);
  const ofSwaps = isEuroSwaps ? builtInName("EUR", "EURIBOR", term ?? 6) : undefined;
  const usual = isOis ? known.find(isOvernight)?.name : ofSwaps;
  if (usual === undefined) return { doubt: `Keel cannot tell what they are of. ${TITLE_ADVICE}` };
  assume(`${all.currency} ${isOis ? "OIS" : "swap"} quotes that name no index are read as ${usual}.`);
  return usual;
}

/** The instrument that a curve usually has at a tenor. */
function usualInstrument(
  name: string,
  tenor: unknown,
  said: Instrument | undefined,
  reading: Reading,
): Instrument | Doubt {
  const index = indexNamed(name, reading);
  const text = typeof tenor === "string" ? tenor.trim() : "";
  if (index?.government) return index.government === "morocco" ? "yield" : "par";
  if (/\d ?m? ?[x×] ?\d/i.test(text)) return "fra";
  if (isContract(text)) return "future";
  if (/^([ots]\/?n|jj|overnight|1 ?d(ay)?|tom.?next|spot.?next)$/i.test(text)) return "deposit";
  if (!index) return said ?? "swap";
  if (!index.tenor) return "ois";
  const length = unlessRefused(() => parseTenor(text));
  const years = length ? tenorYears(length) : Infinity;
  if (years <= tenorYears(index.tenor) + 0.01) return "deposit";
  if (years >= 1 || said === "swap") return "swap";
  return { doubt: `at ${show(tenor)} it could be a deposit, an FRA or a swap. Add a column headed instrument` };
}

function curveSubject(evidence: Evidence, all: Meaning, defaults: Defaults, reading: Reading): QuoteSubject | Doubt {
  const name = indexOf(all, evidence, defaults, reading);
  if (typeof name !== "string") return name;
  const tenor = combined([...evidence.labels, evidence.heading]).tenor;
  if (tenor === undefined) return { doubt: "they have no tenors. Add a column of them" };
  if (evidence.isHistory) return { name, instrument: "fixing", tenor };
  if (all.instrument === "basis") {
    const [short, long] = [...(all.terms ?? [])]
      .sort((a, b) => a - b)
      .map((term) => builtInName(all.currency, all.family, term));
    if (short !== undefined && long !== undefined) return { name: short, instrument: "basis", tenor, versus: long };
    return { doubt: "Keel cannot tell the two indices of this basis. Give it as rows with a versus column" };
  }
  const said = all.instrument ?? defaults.instrument;
  const isOwnWord = evidence.labels.some(({ instrument }) => instrument === "swap");
  if (said !== undefined && said !== "swap" && said !== "spot") return { name, instrument: said, tenor };
  const usual = usualInstrument(name, tenor, said, reading);
  if (typeof usual !== "string") return usual;
  return {
    name,
    instrument: isOwnWord && usual === "deposit" && /\d ?[my]/i.test(cellText(tenor)) ? "swap" : usual,
    tenor,
  };
}

export function subjectOf(evidence: Evidence, defaults: Defaults, reading: Reading): QuoteSubject | Doubt {
  const { labels, heading, titles, rowName } = evidence;
  const instrument = combined([heading, ...titles]).instrument ?? defaults.instrument;
  // A counterparty's name may have any word in it.
  if (instrument !== undefined && CREDIT.includes(instrument)) return creditSubject(evidence, instrument, defaults);
  const all = combined([...labels, heading, ...titles]);
  if (all.instrument !== undefined && CREDIT.includes(all.instrument))
    return creditSubject(evidence, all.instrument, defaults);
  const pair = all.pair ?? (/^[A-Z]{6}$/.test(defaults.name ?? "") ? defaults.name : undefined);
  if (pair !== undefined && all.family === undefined) {
    if (evidence.isHistory) return { doubt: `they are a history of ${pair}`, isForeign: true };
    const isSpotRow =
      /^\s*(spot|sp|comptant)\s*$/i.test(rowName ?? "") || labels.some((label) => label.instrument === "spot");
    if (isSpotRow) return { name: pair, instrument: "spot", tenor: null };
    return pairSubject(pair, { ...all, instrument: all.instrument ?? defaults.instrument }, combined(labels).tenor);
  }
  const isMatrix = heading.tenor !== undefined && combined(labels).tenor !== undefined;
  const isSwaption =
    instrument === "swaption" || all.instrument === "swaption" || (all.instrument === "vol" && isMatrix);
  if (isSwaption || all.instrument === "cap") return optionSubject(evidence, all, defaults);
  if (all.instrument === "vol" || all.instrument === "points")
    return { doubt: "they name no currency pair. Put it in their title, as in EURUSD forward points" };
  return curveSubject(evidence, all, defaults, reading);
}
