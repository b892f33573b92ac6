// The production bundle, through Microsoft's office.js, on a simulated host. Nothing here runs in Excel.
import { afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest";
import {
  SAMPLE_AGREEMENTS,
  SAMPLE_DATE,
  SAMPLE_PROPOSED,
  SAMPLE_SELF,
  SAMPLE_TRADES,
} from "../../src/tables/book/sampleBook";
import { SAMPLE_MARKET } from "../../src/tables/book/sampleMarket";
import { AS_OF, EUR_MARKET, expectWithinErrors } from "../support/books";
import { openInExcel } from "../support/excelHost";
import {
  column,
  expectWithin,
  fixture,
  keel,
  marketRowsOf,
  marketTable,
  quotesTable,
  records,
  summary,
  tradesTable,
} from "../support/keel";
import { useSite } from "../support/site";

const site = useSite();
let excel;
afterEach(() => expect(excel.problems).toEqual([]));

describe("functions", () => {
  beforeAll(async () => {
    excel = await openInExcel(site);
  });

  async function value(...args) {
    const outcome = await excel.call(...args);
    expect(outcome).toHaveProperty("value");
    return outcome.value;
  }
  const curveOf = async ({ asOf, index, quotes, discount }) =>
    value("CURVE.BOOTSTRAP", asOf, index, quotesTable(quotes), discount && (await curveOf(discount)));
  const expectError = async (error, pattern, ...args) =>
    expect(await excel.call(...args)).toEqual({ error, message: expect.stringMatching(pattern) });

  it("bootstrap a curve", async () => {
    const { curve, dates, discounts } = fixture("curves")[0];
    (await value("CURVE.DISCOUNT", await curveOf(curve), column(dates))).forEach(([discount], i) =>
      expectWithin(discount, discounts[i], 1e-9),
    );
    await expectError(
      "#VALUE!",
      /quotes row 2.*5\.25%/,
      "CURVE.BOOTSTRAP",
      AS_OF,
      "EUR-ESTR",
      quotesTable([["deposit", "6M", 5.25]]),
    );
  });

  it("value a swap", async () => {
    const { curve: spec, args, options, mtm } = fixture("swaps")[0];
    const curve = await curveOf(spec);
    expectWithin(
      await value("SWAP.MTM", curve, ...args, null, [[null, null], ...Object.entries(options)]),
      mtm,
      1e-8 * args[1],
    );
    await expectError("#N/A", /fixing of .* is missing/, "SWAP.MTM", curve, "payer", 1e7, 0.02, spec.asOf - 30, "5Y");
  });

  it("price a swaption", async () => {
    const { curve: spec, args, options, price } = fixture("swaptions")[0];
    const curve = await curveOf(spec);
    expectWithin(await value("SWAPTION.PRICE", curve, ...args, null, Object.entries(options)), price, 1e-8 * args[1]);
    await expectError("#VALUE!", /implausible for a normal volatility/, "SWAPTION.PRICE", curve, ...args.with(5, 0.2));
  });

  it("price an FX option", async () => {
    const { args, greeks } = fixture("fx-options")[0];
    expectWithin(await value("FX.GK", ...args), greeks.price, 1e-12);
    await expectError("#VALUE!", /optionType: "cal"/, "FX.GK", ...args.with(0, "cal"));
  });

  it("price a CDS", async () => {
    const { curve, quotes, recovery, args, spread } = fixture("default-swaps")[0];
    const discount = await curveOf(curve);
    const credit = await value("CREDIT.BOOTSTRAP", discount, [["tenor", "quote"], ...quotes], recovery);
    expectWithin(await value("CDS.SPREAD", credit, discount, args[3]), spread, 1e-8);
    await expectError(
      "#N/A",
      /negative or unbounded hazard/,
      "CREDIT.BOOTSTRAP",
      discount,
      [
        ["tenor", "quote"],
        ["1Y", 0.1],
        ["2Y", 0.001],
      ],
      0.4,
    );
  });

  it("give value-at-risk", async () => {
    const losses = column(Array.from({ length: 500 }, (_, i) => -1 - i));
    expect(await value("VAR.HISTORICAL", losses, 0.99)).toBe(496);
    await expectError("#N/A", /too few/, "VAR.HISTORICAL", losses.slice(0, 20), 0.99);
  });

  it("simulate exposure in web workers, with the CVA that one thread gives", async () => {
    const { curve, meanReversion, sigma, args, swaptions } = fixture("coterminals")[0];
    const rows = [
      ["EUR", "meanReversion", 0, meanReversion],
      ["EUR", "sigma", 0, sigma],
      ["Acme", "cds", "5Y", 0.01],
    ];
    const inputs = [
      curve.asOf,
      tradesTable([{ side: args[0], strike: args[2] }]),
      marketTable([...marketRowsOf(curve), ...rows]),
    ];
    const point = records(await value("XVA.PROFILE", ...inputs)).find(({ date }) => date === swaptions[2][0]);
    expectWithinErrors(point.discountedEe, swaptions[2][1], point.discountedEeError);
    expectWithin((await value("CVA", ...inputs)) / (await keel("CVA", ...inputs)), 1, 1e-12);
    expect(excel.page.workers().length).toBeGreaterThan(0);
    await expectError("#N/A", /no credit curve for Acme/, "CVA", ...inputs.with(2, inputs[2].slice(0, -1)));
  });

  it("put a bad trade's error in its own cell of a table", async () => {
    const rows = records(
      await value("BOOK.VALUE", AS_OF, tradesTable([{}, { side: "long" }]), marketTable(EUR_MARKET)),
    );
    expect(rows[0].mtm).toBeTypeOf("number");
    expect(JSON.stringify(rows[1].mtm)).toMatch(/#VALUE!/);
    expect(rows[1].note).toMatch(/trades row 3.*side/);
  });

  it("answer other cells during a long run, which Excel can cancel", async () => {
    const inputs = [AS_OF, tradesTable([{ end: "30Y" }]), marketTable(EUR_MARKET), null];
    const long = excel.start("CVA", ...inputs, "paths=10000000; engine=direct");
    expect(await value("CDS.MATURITY", "2016-03-20", "5Y")).toBe(44367);
    await long.cancel();
    // Runs queue, so this one would wait for hours behind a run that had not stopped.
    expect(await value("CVA", ...inputs, "paths=64")).toBeGreaterThan(0);
  });
});

describe("the kernel in a web worker", () => {
  const inputs = [AS_OF, tradesTable([{}]), marketTable(EUR_MARKET), null];
  const OPTIONS = "paths=256; workers=1";

  /** Runs CVA on a fresh page, and says whether that took the JavaScript build, which is a script of its own. */
  async function cvaUnder(changePolicy) {
    await excel?.page.close();
    excel = await openInExcel(site);
    const scripts = [];
    excel.page.on("request", (request) => scripts.push(request.url()));
    if (changePolicy)
      await excel.page.route("**/worker.js", async (route) => {
        const response = await route.fetch();
        const { "content-security-policy": policy, ...headers } = response.headers();
        await route.fulfill({ response, headers: { ...headers, "content-security-policy": changePolicy(policy) } });
      });
    const { value } = await excel.call("CVA", ...inputs, OPTIONS);
    expectWithin(value / (await keel("CVA", ...inputs, OPTIONS)), 1, 1e-12);
    return { usedJavaScript: scripts.some((url) => url.endsWith("kernel.js")) };
  }

  it("is WebAssembly with SIMD, under a policy that forbids requests", async () => {
    expect(await cvaUnder()).toEqual({ usedJavaScript: false });
    expect(await excel.call("CVA", ...inputs, `${OPTIONS}; kernel=simd`)).toHaveProperty("value");
    const [worker] = excel.page.workers();
    const request = () =>
      fetch("functions.json").then(
        () => "sent",
        () => "refused",
      );
    expect(await worker.evaluate(request)).toBe("refused");
    expect(excel.problems.splice(0).filter((problem) => !/Content Security Policy/.test(problem))).toEqual([]);
  });

  it("is plain JavaScript, with the same CVA, where the policy forbids WebAssembly", async () => {
    expect(await cvaUnder((policy) => policy.replace("'wasm-unsafe-eval'", ""))).toEqual({ usedJavaScript: true });
    expect(await excel.call("CVA", ...inputs, `${OPTIONS}; kernel=simd`)).toEqual({
      error: "#N/A",
      message: expect.stringContaining("cannot run the simd kernel"),
    });
  });
});

describe("the task pane", () => {
  beforeEach(async () => {
    await excel?.page.close();
    excel = await openInExcel(site);
  });

  async function status(pattern) {
    await excel.page.locator("#run:enabled").waitFor();
    expect(await excel.page.locator("#status, #error:visible").allTextContents()).toEqual([
      expect.stringMatching(pattern),
    ]);
  }
  const fillIn = async (trades) => {
    const { page, workbook } = excel;
    workbook.sheets
      .set("Book", tradesTable(trades))
      .set(
        "Quotes",
        marketTable(EUR_MARKET.map((row) => (row[0] === "Acme" ? row.with(0, trades[0].counterparty ?? "Acme") : row))),
      );
    await page.fill("#asOf", AS_OF);
    workbook.selected = ["Book", 1, 1, 1, 1];
    await page.click("[data-pick=trades]");
    await expect.poll(() => page.inputValue("#trades")).toMatch(/^'Book'!A1:/);
    await page.fill("#market", "Quotes!A:D");
  };

  it("inserts the sample as live formulas, runs it, and writes the results on new sheets only", async () => {
    const { page, workbook } = excel;
    workbook.sheets.set("Keel", [["mine"]]).set("Keel CVA", [["mine too"]]);
    await page.click("#sample");
    await status(/sample is on new sheets/);
    const formulas = workbook.sheets
      .get("Keel 2")
      .flat()
      .flatMap((cell) => cell.formula ?? []);
    expect(formulas).toContainEqual(expect.stringMatching(/^=KEEL\.SWAP\.MTM\('Keel Curves 2'!H4#/));

    await page.click("#run");
    await status(/new sheet Keel CVA 2/);
    const written = summary(workbook.sheets.get("Keel CVA 2").filter((row) => row.length === 2));
    expect(written).toMatchObject({ seed: 1, paths: 16384, engine: "fast" });
    expect(await page.textContent("#total")).toContain(Math.round(written.cva).toLocaleString("en-US"));
    expect([workbook.sheets.get("Keel"), workbook.sheets.get("Keel CVA")]).toEqual([[["mine"]], [["mine too"]]]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(320);
    if (process.env.KEEL_SCREENSHOTS)
      await page.screenshot({ path: `${process.env.KEEL_SCREENSHOTS}/pane.png`, fullPage: true });
  });

  /** The first table on a sheet with that header, down to the next blank row. */
  function tableOn(sheet, header) {
    const rows = [...excel.workbook.sheets.get(sheet), undefined];
    const top = rows.findIndex((row) => row?.join() === header.join());
    return rows.slice(top, rows.indexOf(undefined, top));
  }

  it("writes every report that it offers, with the figures of the cell function", async () => {
    const { page, workbook } = excel;
    await page.click("#sample");
    await status(/sample is on new sheets/);
    await page.click("summary");
    await page.fill("#paths", "256");
    await page.fill("#grid", "1Y");
    await page.fill("#more", "fundingSpread=50bp");

    const options = `paths=256; grid=1Y; self=${SAMPLE_SELF}; fundingSpread=50bp`;
    const book = [SAMPLE_DATE, SAMPLE_TRADES, SAMPLE_MARKET];
    const usual = [...book, SAMPLE_AGREEMENTS, options];
    const cells = {
      report: ["XVA.REPORT", ...usual],
      ifrs13: ["XVA.IFRS13", ...usual],
      allocation: ["XVA.ALLOCATION", ...usual],
      incremental: ["XVA.INCREMENTAL", ...book, SAMPLE_PROPOSED, SAMPLE_AGREEMENTS, options],
      sensitivities: ["XVA.SENSITIVITIES", ...usual],
      compare: ["XVA.COMPARE", ...book, options],
      wrongway: ["XVA.WRONGWAY", ...usual],
      losses: ["XVA.LOSSES", ...usual],
      calibration: ["XVA.CALIBRATION", SAMPLE_DATE, SAMPLE_MARKET, options, SAMPLE_TRADES],
      martingales: ["XVA.MARTINGALES", ...usual],
    };
    const offered = await page.locator("#report option").evaluateAll((all) => all.map(({ value }) => value));
    expect(offered).toEqual([...Object.keys(cells), "ownProfile"]);
    for (const report of Object.keys(cells)) {
      await page.selectOption("#report", report);
      expect(await page.isVisible("#proposed")).toBe(report === "incremental");
      await page.click("#run");
      await status(/The results are on the new sheet/);
      const { value: table } = await excel.call(...cells[report]);
      const sheet = [...workbook.sheets.keys()].at(-1);
      expect(table.length, report).toBeGreaterThan(1);
      expect(tableOn(sheet, table[0]), report).toEqual(table);
      const rows = workbook.sheets.get(sheet);
      expect(summary(rows.filter((row) => row.length === 2))).toMatchObject({ asOf: SAMPLE_DATE, paths: 256, seed: 1 });
      expect(rows[2][0]).toMatch(/^Options: .*grid=1Y.*fundingSpread=50bp$/);
    }
  });

  it("gives the CVA of a user's own exposure profile", async () => {
    const { page, workbook } = excel;
    await fillIn([{}]);
    workbook.sheets.set("Mine", [["counterparty", "date", "discountedEe"], ["Acme", "2027-03-17", 1000]]); // prettier-ignore
    await page.selectOption("#report", "ownProfile");
    await page.fill("#ownProfile", "Mine!A1:C2");
    await page.click("#run");
    await status(/The results are on the new sheet/);
    const [, [, , cva]] = tableOn("Keel Own profile", [
      "nettingSet",
      "counterparty",
      "cva",
      "currency",
      "creditSource",
    ]);
    expect(cva).toBeCloseTo(0.6 * 1000 * -Math.expm1(-0.02), 9);
  });

  it("passes its drop-downs and the target error on, and records options that repeat the run", async () => {
    const { page, workbook } = excel;
    await fillIn([{}]);
    await page.click("summary");
    const written = async () => {
      await page.click("#run");
      await status(/The results are on the new sheet/);
      const rows = [...workbook.sheets.values()].at(-1);
      const totals = summary(rows.filter((row) => row.length === 2));
      const [trades, market] = ["Book", "Quotes"].map((name) => workbook.sheets.get(name));
      const repeated = await keel("CVA", AS_OF, trades, market, null, rows[2][0].replace("Options: ", ""));
      expectWithin(totals.cva / repeated, 1, 1e-9);
      return totals;
    };

    await page.selectOption("#method", "options");
    expect(await written()).toMatchObject({ method: "options", cvaError: 0 });
    await page.selectOption("#method", "");
    await page.selectOption("#sampler", "sobol");
    await page.selectOption("#wrongWay", "backward");
    await page.fill("#grid", "1Y");
    await page.fill("#targetError", "1%");
    const { cva, cvaError, independentCva, sampler } = await written();
    expect(sampler).toBe("sobol");
    expect(cvaError).toBeLessThanOrEqual(0.01 * cva);
    expect(cva).not.toBe(independentCva);
  });

  it("keeps a user's text as text, on the sheet and in the page", async () => {
    const name = '=HYPERLINK("x")<img src=x>';
    await fillIn([{ counterparty: name }]);
    await excel.page.click("#run");
    await status(/new sheet/);
    const cells = excel.workbook.sheets.get("Keel CVA").flat();
    expect(cells).toContain(name);
    expect(cells.filter((cell) => cell.formula)).toEqual([]);
    expect(await excel.page.textContent("#sets td")).toBe(name);
  });

  it("removes a sheet that it could not finish, and can write it again without another run", async () => {
    const { page, workbook } = excel;
    await fillIn([{}]);
    workbook.onAction = (name) => {
      if (name === "Formulas") throw new Error("The sheet is busy.");
    };
    await page.click("#run");
    await page
      .locator("#error")
      .filter({ hasText: /could not write the new sheet: The sheet is busy/ })
      .waitFor();
    expect(workbook.sheets.has("Keel CVA")).toBe(false);
    workbook.onAction = () => {};
    await page.click("#write");
    await status(/new sheet Keel CVA\./);
  });

  it("says what is wrong with an input", async () => {
    await fillIn([{ strike: 3 }]);
    await excel.page.click("#run");
    expect(await excel.page.locator("#error:visible").textContent()).toMatch(
      /trades row 2 \(T1\): strike.*Did you mean 3%/,
    );
  });
});
