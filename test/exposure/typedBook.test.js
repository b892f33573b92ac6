// The layers from products to capital, on typed inputs. The trades are built from terms, and no table of them is read.
import { describe, expect, it } from "vitest";
import { NettingSets } from "../../src/book/nettingSets";
import { capitalBook, collateralOf, effectiveMaturity } from "../../src/capital/book";
import { factorSensitivities } from "../../src/capital/bookSacva";
import { saccr } from "../../src/capital/saccr";
import { LocalRuns } from "../../src/exposure/localRuns";
import { openMarket } from "../../src/functions/book/read/book";
import { INDICES } from "../../src/market/indices";
import { protectionOf } from "../../src/capital/protection";
import { tradeValue } from "../../src/pricers/tradeValue";
import { GroupBuilder, groupSensitivities, scenarioValues } from "../../src/risk/bookRisk";
import { pnlOf, totalPnl, varScenarios } from "../../src/risk/bookVar";
import { commonChanges, movesOver } from "../../src/risk/changes";
import { compareModels } from "../../src/xva/modelComparison";
import { resolveTrade } from "../../src/products/trade";
import { allocateCva } from "../../src/xva/analyses";
import { XvaBookBuilder } from "../../src/xva/book";
import { incrementalCva } from "../../src/xva/incremental";
import { calculateXva } from "../../src/xva/run";
import { AS_OF, flatCurve, hullWhite } from "../support/books";
import { day, expectWithin, marketTable, total } from "../support/keel";

const { market, options } = openMarket({
  asOf: AS_OF,
  market: marketTable([flatCurve("EUR-ESTR", 0.02), ...hullWhite("EUR", 0.03, 0.01), ["Acme", "cds", "5Y", 0.01]]),
  options: [["paths", 1024]],
});
const index = INDICES.find(({ name }) => name === "EUR-ESTR");
const [START, END] = [day("2026-03-19"), day("2031-03-19")];

function swap(id, side, more = {}) {
  const terms = {
    side,
    notional: 1e7,
    fixedRate: 0.02,
    spread: 0,
    start: START,
    end: END,
    conventions: index.conventions,
    index,
  };
  const resolved = resolveTrade({ type: "swap", terms }, market);
  return { id, source: { label: id }, counterparty: "Acme", resolved, ...more };
}

function bookOf(trades) {
  const terms = { market, method: "montecarlo", derivatives: "adjoint", settings: options.settings(market.asOf) };
  const builder = new XvaBookBuilder(terms, true);
  trades.forEach((trade) => builder.add(trade));
  return builder.book;
}

/** Runs each simulation that a job asks for, on this thread. */
async function finished(job) {
  let step = job.next();
  while (!step.done) {
    const { outline, piece } = step.value;
    const results = [];
    for (const position of outline.costs.keys()) results.push(await new LocalRuns().finish(piece(position)));
    step = job.next({ results });
  }
  return step.value;
}

const cvaOf = async (trades) => (await finished(calculateXva(bookOf(trades)))).cva;

describe("netting sets", () => {
  it("match names whatever their letter case, and refuse a second counterparty", () => {
    const sets = new NettingSets("CVA");
    for (const counterparty of ["Acme", "ACME", "Birch"]) {
      const parties = sets.partiesOf({ counterparty });
      sets.setOf(parties, () => parties);
    }
    expect(sets.all.map(({ name }) => name)).toEqual(["Acme", "Birch"]);
    expect(() => sets.partiesOf({ counterparty: "Birch", nettingSet: "acme" })).toThrow(/Acme is with Acme/);
    expect(() => sets.partiesOf({})).toThrow(/CVA needs one/);
  });
});

describe("counterparty risk", () => {
  it("is nothing for two swaps that offset, unless they are in different sets", async () => {
    expectWithin((await cvaOf([swap("A", 1), swap("B", -1)])).value, 0, 1e-6);
    expect((await cvaOf([swap("A", 1), swap("B", -1, { nettingSet: "Apart" })])).value).toBeGreaterThan(1000);
  });

  it("is allocated equally to equal trades, and adds up", async () => {
    const shares = await finished(allocateCva(bookOf([swap("A", 1), swap("B", 1)])));
    expectWithin(shares[0].cva / shares[1].cva, 1, 1e-9);
    expectWithin(total(shares.map(({ cva }) => cva)) / shares[0].nettingSetCva, 1, 1e-6);
  });

  it("falls by all of itself when a trade closes the book out", async () => {
    const { value, error } = await cvaOf([swap("A", 1)]);
    const proposed = (visit) => visit(swap("B", -1, { nettingSet: "Acme" }));
    const [{ incremental }] = await finished(incrementalCva(bookOf([swap("A", 1)]), proposed, () => undefined));
    expectWithin(incremental.value, -value, 3 * Math.hypot(error, incremental.error));
  });
});

describe("trades", () => {
  const cap = { ...swap("A", 1).resolved.terms, position: 1, volatility: { vol: 0.008, type: { law: "normal" } } };

  it("are plain data, which can be copied and valued the same", () => {
    const resolved = resolveTrade({ type: "cap", terms: cap }, market);
    const { options, strips, needsOwnPricer, currency } = resolved;
    const copy = { ...structuredClone({ options, strips }), needsOwnPricer, currency };
    expect(tradeValue(copy, market)).toBe(tradeValue(resolved, market));
  });

  it("keep put-call parity: a cap less a floor is a swap that pays as often", () => {
    const valueOf = (type, terms) => tradeValue(resolveTrade({ type, terms }, market), market);
    const options = valueOf("cap", cap) - valueOf("floor", { ...cap, side: -1 });
    expectWithin(options, valueOf("swap", cap), 1e-6);
  });

  it("give capital the side of protection that is worth nothing", () => {
    const terms = { side: -1, notional: 1e6, coupon: 0, maturity: END, underlying: "Nobody", currency: "EUR" };
    const protection = protectionOf(resolveTrade({ type: "cds", terms }, market), market, "EUR");
    expect(protection).toEqual({ name: "Nobody", isIndex: false, notional: 1e6, side: -1 });
  });
});

describe("market risk", () => {
  const builder = new GroupBuilder(market);
  for (const [name, side] of [["pays", 1], ["receives", -1]]) builder.add(name, swap(name, side).resolved); // prettier-ignore
  const { groups } = builder;
  const zeroRate = { position: 0, quote: 0.02, shock: "absolute", bounds: [-1, 1], riskClass: "rates" };

  it("has the P&L of a past day equal to that of the same scenario", () => {
    const history = { factors: [zeroRate], days: [Float64Array.of(0.001)] };
    const { revalue, width } = varScenarios(groups, market, history, { byClass: false });
    const run = { ...revalue(0, 1), width };
    const [, , pays] = scenarioValues(groups, market, [{ name: "up", changes: new Map([[0, 0.021]]) }]);
    expectWithin(pnlOf(run, 0, [0])[0], pays.change, 1e-6);
    expectWithin(totalPnl(run, 2, [0])[0], 0, 1e-6);
    // Ten basis points on ten million for five years, less discounting.
    expectWithin(pays.change / 50_000, 0.97, 0.03);
  });

  it("has sensitivities that explain a small scenario", () => {
    const [[slope]] = groupSensitivities(groups, market, [{ ...zeroRate, move: 1e-4, source: { label: "zero" } }]);
    const [, , pays] = scenarioValues(groups, market, [{ name: "up", changes: new Map([[0, 0.020001]]) }]);
    expectWithin((slope * 1e-6) / pays.change, 1, 1e-4);
  });

  it("spans a date that one series lacks", () => {
    const series = (heading, days) => ({ heading, values: new Map(days.map((date) => [date, date])) });
    const whole = series("whole", [1, 2, 3, 4]);
    const changes = commonChanges([1, 2, 3, 4], [whole, series("holed", [1, 2, 4])], {});
    expect(changes.dropped).toEqual([{ date: 3, reason: "No value for holed." }]);
    expect(movesOver(changes, whole, "absolute")).toEqual([1, 2]);
  });
});

it("a comparison of models has the book's own CVA under Hull-White", async () => {
  const trades = [swap("A", 1)];
  const [{ run, fan }] = await finished(compareModels(bookOf(trades), ["hullwhite"], [0.5]));
  expect([run.cva, run.engine]).toEqual([await cvaOf(trades), "fast"]);
  expectWithin(fan[0].mean, 0.02, 1e-6);
});

describe("capital", () => {
  it("gives a swap the add-on of SA-CCR's formula", () => {
    const terms = { market, saccr: {}, subclassOf: () => undefined };
    const [set] = capitalBook(
      (visit) => visit(swap("A", 1)),
      terms,
      () => new Map(),
    ).sets;
    const [start, end] = [START, END].map((date) => (date - market.asOf) / 365);
    // Basel CRE52: a supervisory factor of 0.5%, on a duration at 5%.
    const addOn = (0.005 * 1e7 * (Math.exp(-0.05 * start) - Math.exp(-0.05 * end))) / 0.05;
    expectWithin(saccr(set.positions, { alpha: 1.4, offset: true, collateral: collateralOf(set) }).addOn, addOn, 1e-6);
    expectWithin(effectiveMaturity(set, market), end, 0.01);
  });

  it("has sensitivities that double with the book", async () => {
    const creditNameOf = (name) => ({ bucket: "7", party: { name, group: name, quality: "HY" } });
    const cvasOf = async (trades) =>
      (await finished(factorSensitivities(bookOf(trades), [], creditNameOf))).rows.map(({ cva }) => cva);
    const [one, two] = [await cvasOf([swap("A", 1)]), await cvasOf([swap("A", 1), swap("B", 1)])];
    expect(one.length).toBeGreaterThan(5);
    one.forEach((value, k) => expectWithin(two[k] / value, 2, 1e-4));
  });
});
