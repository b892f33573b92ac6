import { beforeEach, describe, expect, it } from "vitest";
import { findFunction } from "../../src/functions/catalogue";
import { runSimulation } from "../../src/functions/xva/calls";
import { usePlatform } from "../../src/jobs/calculations";
import { inlinePlatform } from "../../src/jobs/inlinePlatform";
import { AS_OF, EUR_MARKET } from "../support/books";
import { failure, keel, marketTable, records, tradesTable } from "../support/keel";

const TRADES = tradesTable([{ end: "3Y" }, { side: "receiver", end: "2Y" }]);
const MARKET = marketTable(EUR_MARKET);

/** The tasks that workers have been given. */
let tasks;
/** May take a task over by returning true. */
let intercept;
let seed = 100;
/** Options that no earlier test has left in the cache. */
const fresh = (more = "") => `seed=${seed++}; grid=6M; ${more}`;

beforeEach(() => {
  [tasks, intercept] = [[], undefined];
  usePlatform({
    workers: 2,
    spawn(events) {
      const thread = inlinePlatform.spawn(events);
      return {
        ...thread,
        post(request) {
          tasks.push(request.task);
          if (!intercept?.(request, events)) thread.post(request);
        },
      };
    },
  });
});

function start(id, ...args) {
  const invocation = {};
  return { outcome: findFunction(id).call(args, invocation), cancel: () => invocation.onCanceled() };
}

describe("the cache", () => {
  it("answers 500 formulas with one run, and again after a row is inserted", async () => {
    const options = fresh("paths=2048");
    const values = await Promise.all(
      Array.from({ length: 500 }, () => keel("CVA", AS_OF, TRADES, MARKET, null, options)),
    );
    const inserted = TRADES.toSpliced(
      2,
      0,
      TRADES[0].map(() => null),
    );
    expect(new Set([...values, await keel("CVA", AS_OF, inserted, MARKET, null, options)]).size).toBe(1);
    expect(records(await keel("XVA.REPORT", AS_OF, TRADES, MARKET, null, options))[0].cva).toBe(values[0]);
    expect(tasks.filter((task) => task === "start")).toHaveLength(1);
  });

  it("runs again when a quote changes", async () => {
    const options = fresh("paths=64");
    const riskier = MARKET.with(-1, ["Acme", "hazard", null, 0.03]);
    expect(await keel("CVA", AS_OF, TRADES, riskier, null, options)).toBeGreaterThan(
      await keel("CVA", AS_OF, TRADES, MARKET, null, options),
    );
  });
});

describe("cancelling", () => {
  it("stops a simulation, and leaves nothing in the cache", async () => {
    const args = [AS_OF, TRADES, MARKET, null, fresh("paths=32768")];
    const call = start("CVA", ...args);
    intercept = ({ input }) => void (input === 3 && call.cancel());
    expect((await call.outcome).message).toMatch(/cancelled/);
    intercept = undefined;
    expect(tasks.filter((task) => task === "simulate").length).toBeLessThan(8);
    expect(await keel("CVA", ...args)).toBeGreaterThan(0);
  });

  it("one of two equal calls leaves the other to finish", async () => {
    const args = [AS_OF, TRADES, MARKET, null, fresh("paths=2048")];
    const [first, second] = [start("CVA", ...args), start("CVA", ...args)];
    first.cancel();
    expect((await first.outcome).error).toBe("#N/A");
    expect(await second.outcome).toBeGreaterThan(0);
  });

  it("works on one formula for 5,000 swaps, which otherwise spills them all", async () => {
    const book = tradesTable(Array.from({ length: 5000 }, (_, i) => ({ end: `${1 + (i % 10)}Y` })));
    const call = start("BOOK.VALUE", AS_OF, book, MARKET);
    intercept = () => void call.cancel();
    expect((await call.outcome).message).toMatch(/cancelled/);
    intercept = undefined;
    const rows = records(await keel("BOOK.VALUE", AS_OF, book, MARKET));
    expect(rows.filter(({ mtm }) => typeof mtm === "number")).toHaveLength(5000);
  });
});

it("fails visibly when a worker dies, and runs on new workers afterwards", async () => {
  const args = [AS_OF, TRADES, MARKET, null, fresh("paths=16384")];
  intercept = ({ input }, { died }) => input === 2 && (died("out of memory"), true);
  expect(await failure("CVA", ...args)).toMatch(/^#N\/A A worker stopped \(out of memory\)/);
  intercept = undefined;
  expect(await keel("CVA", ...args)).toBeGreaterThan(0);
});

it("reports progress that converges on the result", async () => {
  const seen = [];
  const inputs = { asOf: AS_OF, trades: TRADES, market: MARKET, options: [[fresh("paths=32768")]] };
  const result = await runSimulation("runXva", inputs, {
    signal: new AbortController().signal,
    onProgress: (progress) => seen.push(progress),
  });
  expect(seen.map(({ paths }) => paths)).toEqual(Array.from({ length: 9 }, (_, i) => 4096 * i));
  expect(seen.at(-1).cva).toMatchObject(result.cva);
  expect(seen.at(-1).cva.error).toBeLessThan(seen[1].cva.error / 2);
});
