/** The derivatives of a book's CVA to quotes: by adjoint where the kernel finds the loss, and otherwise by bumps. */
import { LRUCache } from "lru-cache";
import { attempt, isFailure, KeelError, type Failure } from "../errors";
import { adjustmentsOf } from "../exposure/adjustments";
import { hasRoughAdjoint, lossJumps, seedDerivatives, whyNotDifferentiable } from "../exposure/derivatives";
import { Inputs } from "../exposure/inputs";
import { inPieces, type Job, type PathJob } from "../exposure/job";
import { setCva } from "../exposure/losses";
import { fitSetModel } from "../exposure/model/setModel";
import { creditOf } from "../exposure/nettingSet";
import type { SetTerms, SimulationSetup } from "../exposure/setup";
import type { Market } from "../market/market";
import { fxExpiry } from "../market/volatilities";
import { remember, sum } from "../math/arrays";
import { afterMove, difference, slopes, type MovableQuote } from "../risk/quoteRisk";
import { areQuick, costOf, withEnoughPaths } from "./batches";
import { setupOf, termsOf, type BookedSet, type XvaBook } from "./book";
import { modelWarnings } from "./modelNotes";
import { analyticProfile, riskFreeValue } from "./run";
import { raiseWarnings } from "./warnings";

/** A quote that can move neither way fails on its own row. */
export type QuoteSensitivity = number | Failure;

const orFailure = (slope: () => number): QuoteSensitivity => attempt("This quote cannot move", slope);

/** The step, as a share of a quote's usual move: so short that hardly a path crosses a kink, such as a threshold, within it. */
const SMOOTH_STEP = 1e-5;

const ROUGH =
  "Its margin calls make its sensitivities rough, to about 15% on many paths. For closer ones, run it alone with derivatives=bump.";

/** Netting sets share one reverse sweep, in pieces of at least this many trades, and of no more than this share of the book. */
const LEAST_PIECE = 20;
const PIECES = 100;

/** A worker moves the same quotes for each piece that it takes, and a moved curve costs more than a piece does. */
const movedMarkets = new WeakMap<Market, LRUCache<string, Market>>();

function rememberingMoves(market: Market): Pick<Market, "with"> {
  const known = remember(movedMarkets, market, () => new LRUCache({ max: 500 }));
  return { with: (changes) => remember(known, [...changes].join(), () => market.with(changes)) };
}

/** The sensitivities to the quotes that move something, by their positions among all the quotes. */
type SomeSensitivities = Map<number, QuoteSensitivity>;

function addInto(totals: SomeSensitivities, more: SomeSensitivities): void {
  for (const [position, value] of more) {
    const known = totals.get(position) ?? 0;
    if (!isFailure(known)) totals.set(position, isFailure(value) ? value : known + value);
  }
}

/** All that a set's simulation reads of a market, in brief. A quote that moves none of it needs no run. */
function fingerprint(setup: SimulationSetup, inputs: Inputs): string {
  const { set, reporting } = setup;
  const { market } = inputs;
  const credit = creditOf(market, set.counterparty, set);
  const curves = [credit, ...[...set.curves.values()].map((name) => market.curve(name))];
  const rest = [riskFreeValue(set, market, reporting), market.quotes.parameters(set.counterparty), credit.recovery];
  const driver = setup.shape.pairs.map((pair) => fxExpiry(market, pair, 1).forward);
  return JSON.stringify([fitSetModel(inputs, setup).economy, curves.map(({ logs }) => logs), rest, driver]);
}

/** Central differences on the same random numbers. Where a path's loss jumps, the step is the quote's usual move, which bridges them. */
function* bumped(setup: SimulationSetup, quotes: readonly MovableQuote[]): PathJob<SomeSensitivities> {
  const { market } = setup;
  const { result: unmoved, names } = market.traced(() => fingerprint(setup, new Inputs(market)));
  const share = lossJumps(setup) ? 1 : SMOOTH_STEP;
  const results: SomeSensitivities = new Map();
  const read = (on: Market): { on: Market; print: string } => ({ on, print: fingerprint(setup, Inputs.of(on)) });
  for (const [position, quote] of quotes.entries()) {
    if (!names.has(market.nameOf(quote.position))) continue;
    const size = share * quote.move;
    const moves = [size, -size].map((step) => afterMove(read, rememberingMoves(market), quote, step));
    const valid = moves.flatMap((move) => (move instanceof KeelError ? [] : [move]));
    if (valid.length > 0 && valid.every(({ print }) => print === unmoved)) continue;
    const sides: (number[] | KeelError)[] = [];
    for (const move of moves) sides.push(move instanceof KeelError ? move : [(yield* setCva(setup, move.on)).value]);
    const base = valid.length === 1 ? (yield* setCva(setup)).value : 0;
    results.set(
      position,
      orFailure(() => difference(sides[0], sides[1], [base], size)[0]),
    );
  }
  return results;
}

/** Follows each quote through the curves to what the sets read of them. */
function afterSweep(inputs: Inputs, quotes: readonly MovableQuote[]): SomeSensitivities {
  const { market } = inputs;
  inputs.tape.sweep();
  const changes = inputs.changes();
  const results: SomeSensitivities = new Map();
  quotes.forEach((quote, position) => {
    const change = changes.get(market.nameOf(quote.position));
    if (!change) return;
    // The curves and the calibration are solved to rounding, so one small step gives their derivatives.
    const step = quote.move / 1000;
    const after = (move: number): number[] | KeelError =>
      afterMove((moved) => [change(moved)], rememberingMoves(market), quote, move);
    const up = after(step);
    results.set(
      position,
      up instanceof KeelError ? orFailure(() => difference(up, after(-step), [0], step)[0]) : up[0] / step,
    );
  });
  return results;
}

/** How a set was differentiated. `reason` says why it was bumped, if it was. */
interface SetMethod {
  readonly name: string;
  readonly warnings: readonly string[];
  readonly reason?: string;
  readonly isRough: boolean;
}

interface PieceSensitivities {
  readonly values: SomeSensitivities;
  readonly sets: readonly SetMethod[];
}

/** The sensitivities of the total CVA of some of a book's sets. */
export function* setSensitivities(
  book: XvaBook,
  sets: readonly BookedSet[],
  quotes: readonly MovableQuote[],
): PathJob<PieceSensitivities> {
  const inputs = new Inputs(book.market, "market");
  const values: SomeSensitivities = new Map();
  const done: SetMethod[] = [];
  for (const set of sets) {
    const setup = setupOf(book, set);
    const reason = book.derivatives === "bump" ? "asked for" : whyNotDifferentiable(setup);
    if (reason === undefined) yield* seedDerivatives(setup, inputs);
    else addInto(values, yield* bumped(setup, quotes));
    const isRough = reason === undefined && hasRoughAdjoint(setup);
    done.push({ name: set.name, warnings: [...modelWarnings(setup), ...(isRough ? [ROUGH] : [])], reason, isRough });
  }
  addInto(values, afterSweep(inputs, quotes));
  return { values, sets: done };
}

export interface QuoteSensitivities {
  /** The sensitivity to each quote. */
  readonly values: QuoteSensitivity[];
  readonly method: string;
}

function piecesOf({ sets }: XvaBook): BookedSet[][] {
  const most = Math.min(Math.max(sum(sets, costOf) / PIECES, LEAST_PIECE), 5 * LEAST_PIECE);
  const pieces: BookedSet[][] = [];
  let cost = Infinity;
  for (const set of sets) {
    cost += costOf(set);
    if (cost > most) {
      pieces.push([]);
      cost = costOf(set);
    }
    pieces[pieces.length - 1].push(set);
  }
  return pieces;
}

function namesOf(sets: readonly SetMethod[]): string {
  return sets.length > 3 ? `${sets.length} netting sets` : sets.map(({ name }) => name).join(", ");
}

function methodOf(sets: readonly SetMethod[]): string {
  const bumps = sets.filter(({ reason }) => reason !== undefined);
  const rough = sets.filter(({ isRough }) => isRough);
  const reasons = [...new Set(bumps.map(({ reason }) => reason))].join(", ");
  if (bumps.length > 0 && bumps.length === sets.length) return `bump (${reasons})`;
  const adjoint = rough.length > 0 ? `adjoint, rough for ${namesOf(rough)}` : "adjoint";
  return bumps.length > 0 ? `${adjoint}; bump for ${namesOf(bumps)} (${reasons})` : adjoint;
}

function* simulatedSensitivities(given: XvaBook, quotes: readonly MovableQuote[]): Job<QuoteSensitivities> {
  const book = yield* withEnoughPaths(given);
  const pieces = piecesOf(book);
  const outline = { costs: pieces.map((sets) => sum(sets, costOf)), isQuick: areQuick(book) };
  const parts = yield* inPieces(outline, (i) => setSensitivities(book, pieces[i], quotes));
  const totals: SomeSensitivities = new Map();
  for (const { values } of parts) addInto(totals, values);
  const sets = parts.flatMap((part) => part.sets);
  raiseWarnings(sets);
  return { method: methodOf(sets), values: quotes.map((_, i) => totals.get(i) ?? 0) };
}

/** The sensitivities of a book's total CVA, by the method of its options. */
export function* cvaSensitivities(book: XvaBook, quotes: readonly MovableQuote[]): Job<QuoteSensitivities> {
  const { market, method, settings } = book;
  if (method === "montecarlo") return yield* simulatedSensitivities(book, quotes);
  const sets = book.sets.map(termsOf);
  const cvaOf = (terms: SetTerms, on: Market): number => {
    const { set, profile } = analyticProfile({ ...book, market: on }, method, terms);
    return adjustmentsOf(profile, set, on, settings).cva;
  };
  const cva = (on: Market): number[] => [sum(sets, (terms) => cvaOf(terms, on))];
  const base = cva(market);
  return { method: "bump", values: quotes.map((quote) => orFailure(() => slopes(cva, base, market, quote)[0])) };
}
