// The production bundle, through Microsoft's office.js, on a simulated host. Nothing here runs in Excel.
import { afterEach, beforeAll, describe, expect, it } from "vitest";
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

  it("runs on the page's own thread, with the same CVA, where workers do not load", async () => {
    await excel?.page.close();
    excel = await openInExcel(site);
    await excel.page.route("**/worker.js", (route) => route.fulfill({ status: 404 }));
    const { value } = await excel.call("CVA", ...inputs, OPTIONS);
    expectWithin(value / (await keel("CVA", ...inputs, OPTIONS)), 1, 1e-12);
    expect(excel.problems.splice(0).filter((problem) => !/404|WebAssembly/.test(problem))).toEqual([]);
  });

  it("is plain JavaScript, with the same CVA, where the policy forbids WebAssembly", async () => {
    expect(await cvaUnder((policy) => policy.replace("'wasm-unsafe-eval'", ""))).toEqual({ usedJavaScript: true });
    expect(await excel.call("CVA", ...inputs, `${OPTIONS}; kernel=simd`)).toEqual({
      error: "#N/A",
      message: expect.stringContaining("cannot run the simd kernel"),
    });
  });
});

describe("the page's content security policy", () => {
  it("lets no request, image, script or form leave, and no inline script run", async () => {
    await excel?.page.close();
    excel = await openInExcel(site);
    // The test's own server under another name is another origin.
    const elsewhere = site.url("assets/icon-16.png").replace("127.0.0.1", "localhost");
    const refused = await excel.page.evaluate(async (address) => {
      const directives = [];
      document.addEventListener("securitypolicyviolation", (event) => directives.push(event.effectiveDirective));
      const add = (tag, properties) =>
        document.body.appendChild(Object.assign(document.createElement(tag), properties));
      await fetch(address).catch(() => {});
      add("img", { src: address });
      add("script", { src: address });
      add("script", { textContent: "window.ran = true" });
      add("form", { action: address }).submit();
      while (directives.length < 5) await new Promise((resolve) => setTimeout(resolve, 20));
      return [directives.sort(), window.ran ?? false];
    }, elsewhere);
    expect(refused).toEqual([["connect-src", "form-action", "img-src", "script-src-elem", "script-src-elem"], false]);
    expect(excel.problems.splice(0).filter((problem) => !/Content Security Policy/.test(problem))).toEqual([]);
  });
});
