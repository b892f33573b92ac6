import { describe, expect, it } from "vitest";
import { progressBar } from "../../src/cli/progressBar";
import { xlsx } from "../inputs/xlsx";
import { AS_OF, EUR_MARKET } from "../support/books";
import { call, csv, run, useScratchFiles } from "../support/commandLine";
import { day, expectWithin, keel, marketTable, quotesTable, records, summary, tradesTable } from "../support/keel";

const write = useScratchFiles();

const workbook = (rows) => xlsx([{ name: "Quotes", rows }]);

describe("keel call", () => {
  const quotes = quotesTable([
    ["zero", "1Y", 0.02],
    ["zero", "5Y", 0.025],
  ]);
  const discount = (table) => ({
    fn: "CURVE.DISCOUNT",
    args: [{ fn: "CURVE.BOOTSTRAP", args: [AS_OF, "EUR-ESTR", table] }, "2031-03-17"],
  });
  const expected = Math.exp((-0.025 * (day("2031-03-17") - day(AS_OF))) / 365);

  it("gives results in order, and exits 0 although calls fail", () => {
    const calls = [
      discount(quotes),
      { fn: "CURVE.DISCONT", args: [] },
      discount({ file: "nowhere.csv" }),
      { fn: "KEEL.CDS.MATURITY", args: ["2016-03-20", "5Y"] },
    ];
    const { status, stdout } = run(["call"], JSON.stringify(calls));
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toEqual([
      { value: expect.closeTo(expected, 12) },
      { error: "#VALUE!", message: expect.stringContaining("Did you mean CURVE.DISCOUNT?") },
      { error: "#N/A", message: "nowhere.csv: there is no such file." },
      { value: day("2021-06-20") },
    ]);
  });

  it.each(["", "{}", "[1]", '[{"fn": "FX.GK"'])("exits 1 with a message for the input %j", (input) => {
    expect(run(["call"], input)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^keel: .*input/),
    });
  });

  it("reads files as people save them", () => {
    const continental = csv(quotes, ";").replaceAll(".", ",");
    const files = {
      "plain.csv": csv(quotes),
      "windows.csv": `\ufeffQuotes,,\r\n${csv(quotes).replaceAll("\n", "\r\n")}\r\n,,\r\n`,
      "continental.csv": Buffer.from(`Courbe d'été\n${continental}`, "latin1"),
      "unicode.txt": Buffer.from(`\ufeff${csv(quotes, "\t")}`, "utf16le"),
      "book.xlsx": workbook(quotes),
    };
    const results = call(...Object.entries(files).map(([name, content]) => discount({ file: write(name, content) })));
    expect(results).toEqual(Object.keys(files).map(() => ({ value: expect.closeTo(expected, 12) })));
  });

  it("refuses a decimal comma that splits a field, and a damaged workbook", () => {
    const results = call(
      discount({ file: write("split.csv", csv(quotes).replaceAll(".", ",")) }),
      discount({ file: write("cut.xlsx", workbook(quotes).slice(0, 200)) }),
    );
    expect(results.map(({ message }) => message)).toEqual([
      expect.stringMatching(/row 2 has more fields/),
      expect.stringMatching(/is damaged/),
    ]);
  });
});

describe("keel cva", () => {
  const json = (...args) => JSON.parse(run(["cva", "--format", "json", ...args]).stdout);

  it("runs the sample, and says that it is illustrative", () => {
    const { status, stdout, stderr } = run(["cva", "--sample", "--paths", "256"]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(
      /^Illustrative book[^]*Alder Bank[^]*Birch[^]*Cedar[^]*Dogwood[^]*Total CVA EUR [\d,]+ ± [\d,]+/,
    );
  });

  it("runs the sample by another method, and says that its collateral is left out", () => {
    const { stdout, stderr } = run(["cva", "--sample", "--method", "addon"]);
    expect(stderr).toMatch(/no collateral, so the sample's is left out/);
    expect(stdout).toMatch(/method addon[^]*Dogwood[^]*Total CVA EUR [\d,]+\n$/);
  });

  it("gives identical results for any number of workers, and others for another seed", () => {
    const profile = (...flags) => json("--sample", "--paths", "7000", "--grid", "1Y", "--table", "profile", ...flags);
    const [one, ...more] = ["1", "2", "5"].map((workers) => profile("--workers", workers));
    for (const other of more) expect(other).toEqual(one);
    expect(profile("--seed", "2")[5].ee).not.toBe(one[5].ee);
  });

  it("gives the cell function's CVA from CSV files, and keeps a user's text as text in CSV", async () => {
    const [trades, market] = [tradesTable([{ nettingSet: "=1+1" }]), marketTable(EUR_MARKET)];
    const files = [
      "--as-of",
      AS_OF,
      "--trades",
      write("trades.csv", csv(trades)),
      "--market",
      write("market.csv", csv(market)),
      "--paths",
      "2048",
    ];
    expectWithin(
      json(...files, "--table", "summary").cva,
      await keel("CVA", AS_OF, trades, market, null, "paths=2048"),
      1e-8,
    );
    expect(run(["cva", ...files, "--format", "csv"]).stdout.split("\n")[1]).toMatch(/^"'=1\+1",/);
  });

  describe("with agreements and proposed trades", () => {
    const name = "Société\u001b[2J";
    const trades = tradesTable([{ nettingSet: name }]);
    const proposed = tradesTable([{ id: "New", nettingSet: name, side: "receiver", end: "5Y" }]);
    const market = marketTable(EUR_MARKET);
    const agreements = [
      ["nettingSet", "threshold", "mporDays"],
      [name, 5e4, 10],
    ];
    const files = [
      ...["--as-of", AS_OF, "--grid", "1Y", "--trades", write("book.csv", csv(trades))],
      ...["--market", write("quotes.csv", csv(market))],
      // With the accent saved apart from its letter.
      ...["--agreements", write("agreements.csv", csv(agreements).normalize("NFD"))],
    ];

    it.each([
      [["--sampler", "sobol", "--paths", "1024"], "sampler=sobol; paths=1024"],
      [["--target-error", "2%"], "targetError=0.02"],
    ])("takes %j as the cell function takes its option", async (flags, options) => {
      const cells = summary(await keel("XVA.SUMMARY", AS_OF, trades, market, agreements, `grid=1Y; ${options}`));
      expect(json(...files, ...flags, "--table", "summary")).toEqual({ ...cells, asOf: AS_OF });
    });

    it("gives their incremental CVA, and never leaves them out unseen", async () => {
      const flags = [...files, "--paths", "256", "--proposed", write("proposed.csv", csv(proposed))];
      expect(json(...flags, "--table", "incremental")).toEqual(
        records(await keel("XVA.INCREMENTAL", AS_OF, trades, market, proposed, agreements, "grid=1Y; paths=256")),
      );
      expect(run(["cva", ...flags])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("--table incremental"),
      });
    });

    it.each([
      ["", /is empty/],
      ["nettingSet;threshold\nAcme;50.000", /row 2: the point in 50\.000 could mark decimals or thousands/],
    ])("refuses the agreements %j", (text, message) => {
      expect(run(["cva", ...files, "--agreements", write("doubtful.csv", text)])).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(message),
      });
    });

    it("refuses a method that would leave the collateral out", () => {
      expect(run(["cva", ...files, "--method", "addon"]).stderr).toMatch(
        /has collateral, which only method=montecarlo/,
      );
    });

    it("sends no control character of a name to the terminal", () => {
      expect(run(["cva", ...files, "--paths", "64"]).stdout).toMatch(/^Société \[2J +1 /m);
    });
  });

  it("exits 1 with a message for bad input", () => {
    expect(run(["cva"])).toMatchObject({ status: 1, stderr: expect.stringContaining("--sample") });
    expect(run(["cva", "--sample", "--paths", "many"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('paths: "many"'),
    });
  });

  it.each([true, false])("draws a progress bar only on a terminal: %s", (isTTY) => {
    let written = "";
    progressBar({ isTTY, columns: 80, write: (text) => (written += text) }).update({
      run: 1,
      paths: 50,
      totalPaths: 100,
      cva: { value: 1234, error: 5, currency: "EUR" },
    });
    expect(written).toMatch(isTTY ? /█{10}░{10} +50% +CVA EUR 1,234 ± 5/ : /^$/);
  });
});
