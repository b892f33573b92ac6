// Users keep these tables in their workbooks. The files in test/fixtures/stored are as released, and never change.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectWithin, failure, keel, records } from "../support/keel";

const stored = (name) => JSON.parse(readFileSync(new URL(`../fixtures/stored/${name}.json`, import.meta.url), "utf8"));

describe("format 1", () => {
  const curve = stored("curve-1");

  it("opens a dual curve with its conventions and fixings, on which every quote reprices", () => {
    const checks = records(keel("CURVE.CHECK", curve));
    expect(checks.map(({ tenor }) => tenor)).toEqual(["6M", "6x12", "2Y", "5Y", "10Y"]);
    for (const { residual } of checks) expectWithin(residual, 0, 1e-10);
    expectWithin(keel("SWAP.PAR", curve, "spot", "5Y", null, "fixedFrequency=6M"), 0.026, 1e-10);
    const running = records(keel("SWAP.CASHFLOWS", curve, "payer", 1, 0, "2026-01-15", "2Y")).find(
      ({ leg }) => leg === "floating",
    );
    expectWithin(running.rate, 0.0211, 1e-14);
  });

  it("opens a credit curve, on which every quote reprices", () => {
    for (const [tenor, quote] of [
      ["1Y", 0.005],
      ["5Y", 0.012],
    ]) {
      expectWithin(keel("CDS.SPREAD", stored("credit-curve-1"), stored("overnight-curve-1"), tenor), quote, 1e-10);
    }
  });

  it.each([0, null, ""])("opens inside a larger range whose blanks arrive as %j", (blank) => {
    const padded = [...curve, ...Array(5).fill(curve[0].map(() => ""))].map((row) =>
      [...row, ""].map((cell) => (cell === "" ? blank : cell)),
    );
    expect(keel("CURVE.DISCOUNT", padded, "7Y")).toBe(keel("CURVE.DISCOUNT", curve, "7Y"));
  });

  it("refuses a table that was edited, cut short, or made by a later Keel", () => {
    const row = curve.findIndex(([instrument]) => instrument === "swap");
    expect(failure("CURVE.DISCOUNT", curve.with(row, curve[row].with(2, 0.0234)), "1Y")).toMatch(/was edited/);
    expect(failure("CURVE.DISCOUNT", curve.toSpliced(row, 1), "1Y")).toMatch(/was edited/);
    expect(failure("CURVE.DISCOUNT", curve.slice(0, -2), "1Y")).toMatch(/cut short/);
    expect(failure("CURVE.DISCOUNT", curve.with(0, curve[0].with(1, 99)), "1Y")).toMatch(
      /format 99, from a later Keel/,
    );
    expect(failure("CURVE.DISCOUNT", stored("credit-curve-1"), "1Y")).toMatch(/not a Keel curve/);
  });
});
