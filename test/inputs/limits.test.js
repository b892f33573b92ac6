// The benchmark `limits` tries these at full size, under a memory cap.
import { expect, it } from "vitest";
import { readFile } from "../../src/cells/files/readFile";
import { safeResult } from "../../src/functions/shapes";
import { AS_OF, EUR_MARKET } from "../support/books";
import { column, day, failure, keel, marketTable, quotesTable, tradesTable } from "../support/keel";
import { xlsx } from "./xlsx";

const dates = (count) => Array.from({ length: count }, (_, i) => day(AS_OF) + 1 + i);

function claimingToUnzipTo(bytes) {
  const archive = Buffer.from(xlsx([{ name: "A", rows: [[1]] }], { level: 0 }));
  archive.writeUInt32LE(bytes, archive.lastIndexOf("PK\x01\x02") + 24);
  return archive;
}

it.each([
  ["bytes", () => new Uint8Array(2 ** 26 + 1), /big is over the limit of 64 MB/],
  ["rows", () => Buffer.from("1\n".repeat(2 ** 20 + 1)), /1,048,577 rows, and the limit is 1,048,576/],
  ["columns", () => Buffer.from("a;".repeat(20_000)), /20,001 columns/],
  ["cells", () => Buffer.from("a;".repeat(10_000) + "\n1;".repeat(1000)), /cells, and the limit is 10,000,000/],
  ["bytes unzipped", () => claimingToUnzipTo(2 ** 31), /unzipped, the sheet is over the limit of 160 MB/],
  ["cells in a sheet", () => xlsx([{ name: "A", xml: '<row><c r="XFD9999"><v>1</v></c></row>' }]), /stray cells/],
])("refuses a file of too many %s", async (_, bytes, message) => {
  await expect(readFile(bytes(), "big")).rejects.toThrow(message);
});

it("refuses a range, or a cell, that is too large", () => {
  expect(failure("VAR.HISTORICAL", [dates(10_000), ...column(dates(1000))], 0.99)).toMatch(/pnl has 10,010,000 cells/);
  expect(failure("CDS.MATURITY", AS_OF, "5".repeat(40_000))).toMatch(/tenor row 1: a cell has 40,000 characters/);
});

it("refuses a result that is too large to spill, before working it out where it can", () => {
  expect(failure("DATE.YEARFRAC", column(dates(3000)), [dates(3000)], "ACT/360")).toMatch(/9,000,000 cells.*to spill/);
  expect(() => safeResult(Array(2 ** 20 + 1).fill([1]))).toThrow(/rows.*to spill/);
});

it("refuses a spline through too many quotes", () => {
  const quotes = quotesTable(dates(1201).map((date) => ["zero", date, 0.02]));
  expect(failure("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", quotes, null, "interpolation=logCubic")).toMatch(
    /EUR-ESTR has 1,201 quotes, and the limit is 1,200/,
  );
});

it("takes a daily grid of forty years", async () => {
  const options = "grid=1D; method=addon";
  expect(
    await keel("CVA", AS_OF, tradesTable([{ end: "40Y" }]), marketTable(EUR_MARKET), null, options),
  ).toBeGreaterThan(0);
});
