import { launchBrowser } from "../../scripts/lib/browser.mjs";
import { fromRoot } from "../../scripts/lib/project.mjs";
import { importSource } from "../../scripts/lib/source.mjs";
import { bankBook } from "../support/bankBook.mjs";
import { BANK_OPTIONS } from "./bank.mjs";
import { AS_OF, MARKET, swaps } from "./books.mjs";
import { bundle, report, secondsInTurn } from "./tools.mjs";

/** Runs in the page. A timer that fires late shows how long the thread was held. */
async function timedCall([id, args]) {
  let [last, longest] = [performance.now(), 0];
  const tick = () => ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)]);
  const timer = setInterval(tick, 1);
  const outcome = await globalThis.findFunction(id).call(args.map((arg) => globalThis.tables[arg] ?? arg));
  tick();
  clearInterval(timer);
  if (outcome.error) throw new Error(outcome.message);
  return longest;
}

/** `peerSeconds` is NumPy's time, if this run has measured it. */
export async function browser({ parts }, peerSeconds) {
  await bundle("addin", { page: "./test/bench/page.cjs" }, { path: fromRoot("dist/bench"), publicPath: "" });
  const { serve } = await importSource("cli/server.ts");
  const [server, chromium] = await Promise.all([serve(fromRoot("dist/web"), 0), launchBrowser()]);
  try {
    console.log(`Chromium ${chromium.version()}, on the add-in's workers`);
    const page = await chromium.newPage();
    await page.route("**/empty.html", (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto(`${server.address}empty.html`);
    await page.addScriptTag({ path: fromRoot("dist/bench/page.js") });
    const sample = Object.fromEntries(Object.entries(parts).filter(([name]) => name.startsWith("SAMPLE")));
    const bank = bankBook(10_000);
    const ofBank = { bankTrades: bank.trades, bankMarket: bank.market, bankAgreements: bank.agreements };
    const tables = { ...sample, ...ofBank, trades: swaps(1000), large: swaps(10_000), market: MARKET };
    await page.evaluate((text) => void (globalThis.tables = JSON.parse(text)), JSON.stringify(tables));

    const blocks = [];
    const call = async (id, ...args) => void blocks.push(await page.evaluate(timedCall, [id, args]));
    const cva = (options) => (seed) =>
      call("CVA", AS_OF, "trades", "market", null, `grid=3M; seed=${seed}; ${options}`);
    const [warm] = await secondsInTurn([cva("paths=65536")], 7);
    const [two, one, scalar] = await secondsInTurn(
      ["workers=2", "workers=1", "workers=1; kernel=scalar"].map((options) => cva(`paths=524288; ${options}`)),
      3,
    );
    for (const id of ["XVA.PROFILE", "XVA.SENSITIVITIES"])
      await call(id, "SAMPLE_DATE", "SAMPLE_TRADES", "SAMPLE_MARKET", "SAMPLE_AGREEMENTS");
    await call("CVA", AS_OF, "large", "market");
    const started = performance.now();
    await call("XVA.REPORT", bank.asOf, "bankTrades", "bankMarket", "bankAgreements", BANK_OPTIONS);
    report("XVA.REPORT of the bank's book", (performance.now() - started) / 1000, "s");

    report("1,000 swaps x 120 dates x 65,536 paths, warm", warm, "s");
    if (peerSeconds) report("NumPy over that", peerSeconds / warm, "x", { atLeast: 100 });
    report("The scalar build over SIMD, at 524,288 paths", scalar / one, "x", { atLeast: 1.5 });
    report("One worker over two", one / two, "x", { atLeast: 1.7 });
    report("Longest block of the page's thread, over all these calls", Math.max(...blocks), "ms", { atMost: 100 });
  } finally {
    await Promise.all([chromium.close(), server.close()]);
  }
}
