// The functions and the page on each simulated build of Excel. Nothing here runs in Excel.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { fromRoot } from "../../scripts/lib/project.mjs";
import { AS_OF, EUR_MARKET } from "../support/books";
import { run, useScratchFolder } from "../support/commandLine";
import { openInExcel } from "../support/excelHost";
import { PROFILES } from "../support/excelProfiles";
import { FakeWorkbook } from "../support/fakeWorkbook";
import { day, expectWithin, failure, keel, marketTable, quotesTable, records, tradesTable } from "../support/keel";
import { eventually, until } from "../support/panes";
import { useSite } from "../support/site";

const site = useSite();
const folder = useScratchFolder();
let excel;
afterEach(() => excel?.page.close());

async function open(profile, changes = {}) {
  excel = await openInExcel(site, Object.assign(new FakeWorkbook(), { profile }, changes));
}

const MARKET = marketTable(EUR_MARKET);
const QUOTES = quotesTable([["ois", "1Y", 0.02], ["ois", "5Y", 0.0237]]); // prettier-ignore
const zeroed = (table) => table.map((row) => row.map((cell) => cell ?? 0));

describe("where a blank arrives as 0", () => {
  const cleared = tradesTable([{ strike: 0 }]);

  it("a cleared strike is refused, although only the market shows what this Excel does", async () => {
    await open(PROFILES.oldWindows);
    expect(await excel.call("CVA", AS_OF, cleared, zeroed(MARKET))).toMatchObject({
      message: expect.stringMatching(/^trades row 2 \(T1\): strike is 0.*write 0bp/),
    });
  });

  it("what one call has shown holds for the next, also once the page is loaded again", async () => {
    await open(PROFILES.oldWindows);
    await excel.call("MARKET.CHECK", AS_OF, zeroed(MARKET));
    await excel.page.reload();
    await excel.page.getByRole("tablist").waitFor();
    const lone = quotesTable([["ois", "5Y", 0]]);
    expect((await excel.call("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", lone)).message).toMatch(/quote is 0/);
  });

  it("a strike of 0bp has the value that a 0 has where blanks are kept", async () => {
    const mtm = async (...args) => records((await excel.call("BOOK.VALUE", AS_OF, ...args)).value)[0].mtm;
    await open(PROFILES.windows);
    const kept = await mtm(cleared, MARKET);
    await excel.page.close();
    await open(PROFILES.oldWindows);
    expect(await mtm(tradesTable([{ strike: "0bp" }]), zeroed(MARKET))).toBe(kept);
    expect(kept).toBeGreaterThan(0);
  });
});

describe("on the web", () => {
  const swaps = (count, end) => tradesTable(Array.from({ length: count }, () => ({ end })));

  it("a result above 5 MB is an error with advice, where the desktop gives it", async () => {
    const args = ["BOOK.CASHFLOWS", AS_OF, swaps(700, "20Y"), MARKET];
    await open(PROFILES.web);
    expect(await excel.call(...args)).toEqual({
      error: "#N/A",
      message: expect.stringMatching(/42,001 rows.*too large for Excel on the web. Give the function fewer/),
    });
    await excel.page.close();
    await open(PROFILES.oldWindows);
    expect((await excel.call(...args)).value).toHaveLength(42_001);
  });

  it("results that are too large for one request together all arrive", async () => {
    await open(PROFILES.web);
    const calls = [1, 2, 3].map(() => excel.call("BOOK.CASHFLOWS", AS_OF, swaps(250, "20Y"), MARKET));
    expect((await Promise.all(calls)).map(({ value }) => value.length)).toEqual([15_001, 15_001, 15_001]);
  });
});

describe("a recalculation", () => {
  const inputs = ["CVA", AS_OF, tradesTable([{ end: "30Y" }]), MARKET, null];

  it("that cancels a call and makes it again keeps its workers", async () => {
    await open(PROFILES.oldWindows);
    const args = [...inputs, "paths=400000; workers=1"];
    const first = excel.start(...args);
    await until(() => excel.page.workers().length > 0);
    let stopped = 0;
    excel.page.workers()[0].on("close", () => stopped++);
    await first.cancel();
    expect((await excel.call(...args)).value).toBeGreaterThan(0);
    expect(stopped).toBe(0);
  });

  it("for the preview of a formula starts no simulation", async () => {
    await open(PROFILES.oldWindows);
    // The pinned office.js is older than this property.
    await excel.page.evaluate(() => {
      const get = function () {
        return this.functionName !== undefined;
      };
      Object.defineProperty(Object.prototype, "isInValuePreview", { get });
    });
    expect(await excel.call(...inputs)).toEqual({
      error: "#N/A",
      message: expect.stringMatching(/once the formula is entered/),
    });
    expect(excel.page.workers()).toEqual([]);
    expect((await excel.call("CDS.MATURITY", AS_OF, "5Y")).value).toBe(day("2030-12-20"));
  });
});

it("a Mac shows the place and the remedy of a long message", async () => {
  const name = "Société Anonyme des Grands Travaux";
  const heading = "Lookback agreed with the client under the revised confirmation (in business days)";
  const args = [AS_OF, tradesTable([{ id: name, [heading]: "five days, without a shift of the weights" }]), MARKET];
  expect((await failure("CVA", ...args)).indexOf("Leave the row out")).toBeGreaterThan(255 - 17);
  await open(PROFILES.mac);
  expect((await excel.call("CVA", ...args)).message).toMatch(
    /^trades row 2 .*Lookback.* Leave the row out\. See Keel's Explain tab\.$/,
  );
});

describe("dates", () => {
  it.each([
    ["windows", "Double"],
    ["mac", "FormattedNumber"],
  ])("come back with a format on %s, and serve as the same numbers", async (name, type) => {
    await open(PROFILES[name]);
    const formatted = (date) => ({ type, basicValue: day(date), numberFormat: "yyyy-mm-dd" });
    expect((await excel.call("CDS.MATURITY", AS_OF, "5Y")).value).toEqual(formatted("2030-12-20"));
    const curve = (await excel.call("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", QUOTES)).value;
    expect([curve[1][1], curve[5][3]]).toEqual([formatted(AS_OF), formatted("2027-03-22")]);
    const terms = ["payer", 1e7, 0.02, "spot", "5Y"];
    const expected = await keel("SWAP.MTM", await keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", QUOTES), ...terms);
    expectWithin((await excel.call("SWAP.MTM", curve, ...terms)).value, expected, 1e-6);
  });

  it("stay plain numbers on an older Excel", async () => {
    await open(PROFILES.oldWindows);
    const curve = (await excel.call("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", QUOTES)).value;
    expect([curve[1][1], curve[5][3]]).toEqual([day(AS_OF), day("2027-03-22")]);
  });
});

describe("the page", () => {
  const paneText = () => excel.page.locator("#pane").innerText();

  it("says that the web view is too old, where it cannot parse Keel's scripts", async () => {
    const beforeLoading = async (page) => {
      await page.route("**/functions.js", (route) => route.fulfill({ contentType: "text/javascript", body: "/(?<" }));
      await page.addInitScript(() => {
        const construct = (Original, args) => {
          if (String(args[0]).includes("(?<=")) throw new SyntaxError("invalid group specifier name");
          return new Original(...args);
        };
        window.RegExp = new Proxy(RegExp, { construct, apply: (Original, _, args) => construct(Original, args) });
      });
    };
    await open(PROFILES.mac, { beforeLoading, neverStarts: true });
    await eventually(paneText).toMatch(/too old.*macOS 13\.3/);
    expect(readFileSync(fromRoot("dist/web/browserCheck.js"), "utf8")).not.toMatch(/\/\(\?<|\?\?=|\|\|=/);
  });

  it("says which requirement sets this Excel lacks", async () => {
    await open({ ...PROFILES.oldWindows, sets: { excelapi: 1.11, sharedruntime: 1.1, customfunctionsruntime: 1.1 } });
    await eventually(paneText).toMatch(/lacks ExcelApi 1\.12 and CustomFunctionsRuntime 1\.2/);
  });

  it("may load office.js from either of Microsoft's hosts", () => {
    const [, sources] = /script-src ([^;]*)/.exec(readFileSync(fromRoot("dist/web/taskpane.html"), "utf8"));
    expect(sources.split(" ")).toEqual(
      expect.arrayContaining([
        "https://appsforoffice.microsoft.com",
        "https://officeapis.public.onecdn.static.microsoft",
      ]),
    );
  });
});

it.each([
  ["vba", /`Application.Run` and `Application.Evaluate` \[fail/],
  ["first-run", /Chrome asks before a public page may reach your own machine/],
  ["first-run", /a name with digits, such as `SWAP.DV01`/],
  ["first-run", /has only run on a \[simulated Excel host/],
])("the page %s of the help warns of what no code can mend: %s", (page, warning) =>
  expect(readFileSync(fromRoot(`docs/${page}.md`), "utf8")).toMatch(warning),
);

describe("autocomplete", () => {
  const metadata = JSON.parse(readFileSync(fromRoot("dist/web/functions.json"), "utf8"));
  const wordsOf = (id, name) => {
    const { customEnumId } = metadata.functions
      .find((each) => each.id === id)
      .parameters.find((each) => each.name === name);
    return metadata.enums.find((each) => each.id === customEnumId).values.map(({ stringValue }) => stringValue);
  };

  it("offers sides, indices and day counts", () => {
    expect(wordsOf("SWAP.MTM", "side")).toEqual(["payer", "receiver"]);
    expect(wordsOf("CDS.MTM", "side")).toEqual(["buyer", "seller"]);
    expect(wordsOf("FX.MTM", "side")).toEqual(["buy", "sell"]);
    expect(wordsOf("DATE.SPOT", "index")).toContain("USD-SOFR");
    expect(wordsOf("DATE.YEARFRAC", "dayCount")).toContain("ACT/360");
  });

  it("can be left out, and every argument is then of any type", async () => {
    run(["release", "https://apps.example.com/keel", "--no-autocomplete", "--out", join(folder, "site")]);
    const plain = JSON.parse(readFileSync(join(folder, "site", "functions.json"), "utf8"));
    expect(JSON.stringify(plain)).not.toMatch(/"enums"|customEnumId/);
    expect(new Set(plain.functions.flatMap(({ parameters }) => parameters.map(({ type }) => type)))).toEqual(
      new Set(["any"]),
    );
    expect(plain.functions).toHaveLength(metadata.functions.length);
  });
});
