import { describe, expect, it } from "vitest";
import { column, day, expectWithin, failure, keel, records, summary } from "../support/keel";

const table = (first, rows, header = ["date", "min", "max"]) => [
  header,
  ...rows.map((row, i) => [day(first) + i, ...row]),
];
const FAHRENHEIT = table("2026-01-01", [
  [30, 50],
  [60, 80],
  [55, 66],
]);

describe("a degree-day index", () => {
  it("adds up each day's distance from the base", () => {
    expect(keel("WEATHER.INDEX", FAHRENHEIT, "hdd", "2026-01-01", "2026-01-03")).toBe(25 + 4.5);
    expect(keel("WEATHER.INDEX", FAHRENHEIT, "cdd", "2026-01-01", "2026-01-03")).toBe(5);
    expect(keel("WEATHER.INDEX", FAHRENHEIT, "heating", "2026-01-02", "2026-01-03", "base=72")).toBe(2 + 11.5);
  });

  it("asks for the unit where it cannot be told, and keeps a real zero", () => {
    const celsius = table("2026-01-01", [[-2], [0], [3.5]], ["Date", "TAVG"]);
    expect(failure("WEATHER.INDEX", celsius, "hdd", "2026-01-01", "2026-01-03")).toMatch(/Fahrenheit or Celsius/);
    expect(keel("WEATHER.INDEX", celsius, "hdd", "2026-01-01", "2026-01-03", "unit=C")).toBe(20 + 18 + 14.5);
    expect(failure("WEATHER.INDEX", FAHRENHEIT, "hdd", "2026-01-01", "2026-01-03", "unit=C")).toMatch(
      /max is 80 on 2026-01-02/,
    );
  });

  it.each([null, "N/A", 0])("names a day that is missing as %s", (blank) => {
    const gapped = table("2026-01-01", [
      [40, 60],
      [blank, blank],
      [42, 58],
    ]);
    expect(failure("WEATHER.INDEX", gapped, "hdd", "2026-01-01", "2026-01-03")).toMatch(
      /#N\/A .*no value for 2026-01-02/,
    );
  });

  it("is given for each whole season, leap days included", () => {
    const rows = Array.from({ length: 4 * 365 + 70 }, (_, i) => [i === 400 ? null : 17]);
    const seasons = keel(
      "WEATHER.SEASONS",
      table("2021-01-01", rows, ["date", "mean"]),
      "hdd",
      "2026-12-01",
      "2027-02-28",
      "unit=C",
    );
    expect(records(seasons).map(({ season, index }) => [season, index])).toEqual([
      [2022, "missing"],
      [2023, 90],
      [2024, 91],
      [2025, 90],
    ]);
    expect(summary(keel("WEATHER.BURN", seasons, "call", 90, 1, 0))).toMatchObject({
      burnPrice: 1 / 3,
      seasons: 3,
      dropped: 1,
      season: 2026,
    });
  });
});

describe("a degree-day option", () => {
  const price = (type, strike, options) => keel("WEATHER.PRICE", type, strike, 1700, 120, 0.5, 0.04, options);

  it("is the discounted mean payoff on a normal index", () => {
    expectWithin(keel("WEATHER.PRICE", "call", 1750, 1700, 120, 0, 0), 26.969628, 5e-7);
    expectWithin(price("put", 1750, "tick=20") - price("call", 1750, "tick=20"), 20 * 50 * Math.exp(-0.02), 1e-10);
  });

  it("with a limit is a spread of two", () => {
    expectWithin(price("call", 1750, "tick=10; limit=1000"), 10 * (price("call", 1750) - price("call", 1850)), 1e-10);
    expectWithin(price("put", 1750, "tick=10; limit=1000"), 10 * (price("put", 1750) - price("put", 1650)), 1e-10);
  });

  it("burns to the mean of past payoffs, and to nothing at a strike never reached", () => {
    const seasons = column(["HDD", 1800, 1600, 1900, 1700]);
    const burn = summary(keel("WEATHER.BURN", seasons, "call", 1750, 1, 0.03, "tick=2; detrend=false"));
    expectWithin(burn.burnPrice, (2 * (50 + 150) * Math.exp(-0.03)) / 4, 1e-12);
    expect(burn).toMatchObject({ mean: 1750, deviation: expect.closeTo(Math.sqrt(50_000 / 3), 10), trend: 0 });
    const far = summary(keel("WEATHER.BURN", seasons, "call", 2000, 1, 0.03));
    expect([far.burnPrice, far.normalPrice > 0]).toEqual([0, true]);
  });

  it("fits the normal index around a trend", () => {
    // The residuals 30, -30, -30 and 30 are orthogonal to the line.
    const seasons = [
      ["season", "index"],
      [2024, 1770],
      [2021, 1830],
      [2022, 1750],
      [2023, 1730],
    ];
    const burn = summary(keel("WEATHER.BURN", seasons, "put", 1700, 0, 0, "season=2026"));
    expect(burn).toMatchObject({ trend: -20, mean: 1700, detrendedPrice: 15, burnPrice: 0 });
    expectWithin(burn.normalPrice, Math.sqrt(1800 / (2 * Math.PI)), 1e-12);
  });
});
