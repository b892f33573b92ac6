// A small book of a bank's shape: its accuracy, and how its netting sets are shared out and remembered.
import { beforeEach, describe, expect, it } from "vitest";
import { runSimulation } from "../../src/functions/xva/calls";
import { usePlatform } from "../../src/jobs/calculations";
import { inlinePlatform } from "../../src/jobs/inlinePlatform";
import { bankBook } from "../support/bankBook.mjs";
import { book, EUR_MARKET, expectWithinErrors, report } from "../support/books";
import { expectWithin, failure, keel, records, summary, total } from "../support/keel";

const { asOf, trades, market, agreements } = bankBook(400);
const call = (id, options, own = trades) => keel(id, asOf, own, market, agreements, `currency=EUR; ${options}`);
const tradesOf = (...numbers) => trades.filter((row, i) => i === 0 || numbers.some((n) => row[1] === `Party ${n}`));

/** The tasks that workers have been given. */
let tasks;

beforeEach(() => {
  tasks = [];
  usePlatform({
    workers: 2,
    spawn(events) {
      const thread = inlinePlatform.spawn(events);
      const post = (request) => {
        tasks.push(request.task);
        thread.post(request);
      };
      return { ...thread, post };
    },
  });
});

const setsRun = () => tasks.splice(0).filter((task) => task === "piece" || task === "startPiece").length;

describe("the default grid", () => {
  it("is within 1% of a daily one for each set, and within 0.5% in total", async () => {
    const own = tradesOf(2, 3, 4, 5, 6);
    const [usual, daily] = [
      await call("XVA.REPORT", "paths=1024", own),
      await call("XVA.REPORT", "paths=1024; grid=1D", own),
    ].map(records);
    // The two grids share their paths.
    usual.forEach(({ cva, nettingSet }, i) => expectWithin(cva / daily[i].cva, 1, 0.01, nettingSet));
    expectWithin(total(usual.map(({ cva }) => cva)) / total(daily.map(({ cva }) => cva)), 1, 0.005);
  }, 120_000);

  it.each([0, 1e5, 4e5])("is within 1% of a daily one under margin, with a minimum transfer of %s", async (mta) => {
    const terms = [["nettingSet", "mta", "mporDays"], ["Acme", mta, 10]]; // prettier-ignore
    const swaps = [{ end: "4Y" }, { end: "3Y", start: "2M", side: "receiver" }, { end: "5Y", start: "4M" }];
    const own = swaps.map((swap) => ({ ...swap, notional: 2e7 }));
    const [[usual], [daily]] = await Promise.all(
      ["", "grid=1D"].map((grid) => report(own, EUR_MARKET, `paths=8192; ${grid}`, terms)),
    );
    expectWithin(usual.cva, daily.cva, 0.01 * daily.cva + 2 * usual.cvaError);
  });
});

it("the fast engine is within 0.1% of the direct one on the same paths", async () => {
  const own = tradesOf(7, 8, 9, 10, 11, 12);
  const [fast, direct] = [
    await call("XVA.REPORT", "paths=512", own),
    await call("XVA.REPORT", "paths=512; engine=direct", own),
  ].map(records);
  fast.forEach(({ cva, cvaError, nettingSet }, i) =>
    expectWithin(cva, direct[i].cva, 0.001 * cva + cvaError / 4, nettingSet),
  );
}, 120_000);

describe("the netting sets", () => {
  it("give the same figures on any number of workers, and alone", async () => {
    const [one, three] = [
      await call("XVA.REPORT", "paths=256; workers=1"),
      await call("XVA.REPORT", "paths=256; workers=3"),
    ];
    expect(three).toEqual(one);
    // The last sets of a large book keep only their terms, and are resolved again.
    const last = one.at(-1);
    expect((await call("XVA.REPORT", "paths=256", tradesOf(last[0].slice(6))))[1]).toEqual(last);
  });

  it("have a total whose standard error is the scatter between seeds", async () => {
    const own = tradesOf(2, 3, 4, 5);
    const runs = [];
    for (let seed = 0; seed < 60; seed++)
      runs.push(summary(await call("XVA.SUMMARY", `paths=256; grid=2Y; seed=${seed}`, own)));
    const mean = total(runs.map(({ cva }) => cva)) / runs.length;
    const scatter = Math.sqrt(total(runs.map(({ cva }) => (cva - mean) ** 2)) / (runs.length - 1));
    const reported = Math.sqrt(total(runs.map(({ cvaError }) => cvaError ** 2)) / runs.length);
    expectWithinErrors(scatter, reported, reported / Math.sqrt(2 * runs.length));
  });

  it("are run again only where a trade has changed", async () => {
    const before = records(await call("XVA.REPORT", "paths=64"));
    expect(setsRun()).toBe(40);
    const row = trades.findIndex(([, party]) => party === "Party 17");
    const edited = trades.with(row, trades[row].with(2, trades[row][2] + 1e6));
    const after = records(await call("XVA.REPORT", "paths=64", edited));
    expect(setsRun()).toBe(1);
    expect(after.filter(({ cva }, i) => cva !== before[i].cva).map(({ nettingSet }) => nettingSet)).toEqual([
      "Party 17",
    ]);
    // Naming the usual seed makes the options new, so that nothing is remembered.
    expect(records(await call("XVA.REPORT", "paths=64; seed=1", edited))).toEqual(after);
    expect(setsRun()).toBe(40);
  });

  it("are left alone by a pre-deal check on one of them", async () => {
    const proposed = [trades[0], tradesOf(17)[1].with(0, "New")];
    await keel("XVA.INCREMENTAL", asOf, trades, market, proposed, agreements, "currency=EUR; paths=64");
    expect(setsRun()).toBe(1);
  });

  it("report progress from before the first is set up, and stop when cancelled", async () => {
    const inputs = { asOf, trades, market, agreements, options: [["paths=64; seed=5"]] };
    const controller = new AbortController();
    const seen = [];
    const onProgress = (progress) => void (seen.push(progress) === 4 && controller.abort());
    await expect(runSimulation("runXva", inputs, { signal: controller.signal, onProgress })).rejects.toThrow(
      /cancelled/,
    );
    expect(seen[0]).toMatchObject({ paths: 0, totalPaths: 40, unit: "netting sets" });
    expect(setsRun()).toBeLessThan(10);
  });

  it("fail the whole with the first error, on any number of workers", async () => {
    const lacking = market.filter(([name, instrument]) => name !== "GBP" || instrument !== "swaption");
    const messages = [];
    for (const workers of [1, 2])
      messages.push(await failure("CVA", asOf, trades, lacking, agreements, `paths=8; workers=${workers}`));
    expect(messages[0]).toMatch(/no .*GBP/);
    expect(messages[1]).toBe(messages[0]);
  });
});

describe("adjoint sensitivities agree with whole runs on moved quotes", () => {
  const FLAT = [
    ["EUR-EURIBOR-6M", "zero", null, 0.025],
    ["EUR", "meanReversion", null, 0.03],
    ["EUR", "sigma", null, 0.01],
    ["Acme", "hazard", null, 0.02],
  ];
  // Off the market, so that the first call is made whichever way a quote moves.
  const swap = { end: "2Y", notional: 5e7, strike: 0.015 };
  const swaption = { type: "swaption", start: null, expiry: "1Y", end: "3Y", strike: 0.025 };
  const margin = (more) => [["nettingSet", "mporDays", ...Object.keys(more)], ["Acme", 10, ...Object.values(more)]]; // prettier-ignore

  /** The adjoint's rows for the rate and for sigma, each with the slope between two whole runs. */
  async function compared(own, terms) {
    const options = "paths=131072; grid=2M";
    const rows = records(await book("XVA.SENSITIVITIES", own, FLAT, options, terms));
    const cva = await book("CVA", own, FLAT, options, terms);
    const moved = (i, step) => book("CVA", own, FLAT.with(i, FLAT[i].with(3, FLAT[i][3] + step)), options, terms);
    const both = [];
    for (const i of [0, 2]) {
      const slope = ((await moved(i, 5e-4)) - (await moved(i, -5e-4))) / 1e-3;
      // Where a quote's effect all but cancels, it is judged beside that of a sigma that moved CVA in proportion.
      both.push({ ...rows[i], slope, size: Math.max(Math.abs(slope), cva / 0.01) });
    }
    return both;
  }

  it.each([
    ["a physical swaption", [swaption], null],
    ["a sold one beside a swap", [{ ...swaption, position: "sell" }, { end: "4Y", strike: 0.025 }], null],
    ["a small minimum transfer", [swap], margin({ mta: 5e4 })],
  ])("within 2%%: %s", async (_, own, terms) => {
    for (const { sensitivity, slope, size, method, instrument } of await compared(own, terms)) {
      expect(method).toBe("adjoint");
      expectWithin(sensitivity, slope, 0.02 * size, instrument);
    }
  }, 120_000); // prettier-ignore

  it.each([
    ["a large minimum transfer", margin({ mta: 3e5 })],
    ["one beside a threshold", margin({ mta: 1e5, threshold: 5e5 })],
  ])("roughly, and say so: %s", async (_, terms) => {
    for (const { sensitivity, slope, size, method, instrument } of await compared([swap], terms)) {
      expect(method).toBe("adjoint, rough for Acme");
      expectWithin(sensitivity, slope, 0.05 * size, instrument);
    }
  }, 120_000); // prettier-ignore
});
