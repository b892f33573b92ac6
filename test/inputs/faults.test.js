import { afterEach, describe, expect, it, vi } from "vitest";
import { CancelledError } from "../../src/errors";
import { browserPlatform } from "../../src/jobs/browserPlatform";
import { inlinePlatform } from "../../src/jobs/inlinePlatform";
import { Pool } from "../../src/jobs/pool";
import { SharedJobs } from "../../src/jobs/sharedJobs";
import { runJob } from "../../src/jobs/simulation";
import { AS_OF, EUR_MARKET } from "../support/books";
import { marketTable, tradesTable } from "../support/keel";

const inputs = {
  asOf: AS_OF,
  trades: tradesTable([{ end: "2Y" }]),
  market: marketTable(EUR_MARKET),
  options: [["paths=8192; grid=1Y"]],
};
let runs = 0;
/** Each run has a context of its own, so that none finds its netting set in the cache. */
async function cvaOn(pool, more = {}) {
  const job = { name: "runXva", inputs: { ...inputs, ...more, key: `${runs}` } };
  const sharing = { workers: 2, context: `${runs++}` };
  const { result } = await runJob(pool, job, sharing, new AbortController().signal, () => undefined);
  return result.cva;
}
const expected = await cvaOn(new Pool(inlinePlatform));

/** A pool whose threads call `fault` before each request. It takes the request over by returning true. */
function faultyPool(fault) {
  const spawn = (events) => {
    const thread = inlinePlatform.spawn(events);
    return { ...thread, post: (request) => fault(events) || thread.post(request) };
  };
  return new Pool({ workers: 2, spawn });
}

describe("a worker's death", () => {
  const die = ({ died }) => (setTimeout(() => died("out of memory")), true);
  const refuse = () => {
    throw new Error("out of memory");
  };

  it.each([
    ["while it works", die],
    ["as a request is sent", refuse],
  ])("%s, at any request, fails the run visibly, and the next run has the usual figures", async (_, fault) => {
    let requests = 0;
    await cvaOn(faultyPool(() => void requests++));
    expect(requests).toBeGreaterThan(6);
    for (let fatal = 0; fatal < requests; fatal++) {
      let seen = 0;
      const pool = faultyPool((events) => seen++ === fatal && fault(events));
      await expect(cvaOn(pool)).rejects.toThrow(/A worker stopped \(.*out of memory\)/);
      expect(await cvaOn(pool)).toEqual(expected);
    }
  });

  it("among netting sets that are shared out fails the run too", async () => {
    const trades = tradesTable(["A", "B", "C"].map((nettingSet) => ({ end: "2Y", nettingSet })));
    let requests = 0;
    const usual = await cvaOn(
      faultyPool(() => void requests++),
      { trades },
    );
    expect(usual.value / expected.value).toBeCloseTo(3, 9);
    // A helper that joins late has fewer requests, so only those that every run has are tried.
    for (let fatal = 0; fatal < Math.min(requests, 6); fatal++) {
      let seen = 0;
      const pool = faultyPool((events) => seen++ === fatal && die(events));
      await expect(cvaOn(pool, { trades })).rejects.toThrow(/A worker stopped/);
    }
  });

  it("between runs goes unnoticed", async () => {
    const threads = new Set();
    const pool = faultyPool((events) => void threads.add(events));
    await cvaOn(pool);
    for (const { died } of threads) died("reclaimed");
    expect(await cvaOn(pool)).toEqual(expected);
  });
});

describe("a browser", () => {
  afterEach(() => vi.unstubAllGlobals());

  class Forbidden {
    constructor() {
      throw new Error("SecurityError");
    }
  }
  class NeverLoads {
    constructor() {
      setTimeout(() => this.onerror({}));
    }
    postMessage() {}
    terminate() {}
  }

  it.each([
    ["has no workers", undefined],
    ["forbids workers", Forbidden],
    ["cannot load their script", NeverLoads],
  ])("that %s gives the same figures", async (_, Worker) => {
    vi.stubGlobal("Worker", Worker);
    vi.stubGlobal("navigator", { hardwareConcurrency: 4 });
    expect(await cvaOn(new Pool(browserPlatform("worker.js")))).toEqual(expected);
  });
});

it("never answers a new run with a cancelled run's failure, nor keeps a failure", async () => {
  const jobs = new SharedJobs(() => 1);
  const [stale, fresh] = [new AbortController(), new AbortController()];
  let fail;
  const first = jobs.run("key", stale, () => new Promise((_, reject) => (fail = reject)));
  await Promise.resolve();
  stale.abort();
  await expect(first).rejects.toBeInstanceOf(CancelledError);
  const second = jobs.run("key", fresh, async () => ({ run: 2 }));
  fail(new Error("late"));
  expect(await second).toEqual({ run: 2 });
  expect(await jobs.run("key", fresh, async () => ({ run: 3 }))).toEqual({ run: 2 });
});
