// From the actuarial thesis "Mesure du risque porté par les instruments financiers complexes : l'avenir de la VaR",
// Université de Strasbourg, 2010. The expected figures are worked out again from its printed inputs, to more digits.
import { expect, it } from "vitest";
import { column, day, expectWithin, keel, summary } from "../support/keel";

it.each([
  [300, "interpolated", 3],
  [262, "interpolated", 2.62],
  [262, "inc", 3.61],
  [261, "inc", 3.6],
])("the 99%% VaR of %d outcomes by the rule %s has the rank %d", (count, rule, rank) => {
  const minusRanks = column(Array.from({ length: count }, (_, i) => i + 1));
  expectWithin(-keel("VAR.HISTORICAL", minusRanks, 0.99, `quantile=${rule}`), rank, 1e-9);
});

it("a convertible's prices give its P&L on today's value", () => {
  const prices = [18700705, 18744522, 18755436, 18751455, 18749915, 18783421, 18804348];
  const rows = [0, 1, 2, 3, 6, 7, 8].map((days, i) => [day("2009-04-07") + days, prices[i]]);
  [47554.4, 11817.23, -4307.95, -1666.83, 36268.48, 22611.97].forEach((pnl, i) => {
    const options = `window=1; quantile=inc; end=${rows[i + 1][0]}`;
    expectWithin(-keel("VAR.PRICES", [["date", "price"], ...rows], "price", 20295795, 0.99, options), pnl, 0.01);
  });
});

it.each([
  ["an activity by portfolio", [38234961], 22771926, 15463035, 0.404421],
  ["an activity by position", [144526456], 22771926, 121754530, 0.842438],
  ["a convertible by class", [20677, 14212, 148244, 72603], 129002, 126734, 0.495566],
  ["a CDS by class", [69, 78906], 78898, 77, 0.000975],
  ["a book by class", [51361, 106959, 2082188, 700990], 2103021, 838477, 0.285051],
  ["a book's tail by class", [58704, 115428, 2811225, 1092742], 3359737, 718362, 0.176151],
  ["a book by bond", [20280, 55919, 60637, 143419, 65203, 533429, 1637459, 38367, 188180], 2103021, 639872, 0.233284],
  ["its tail by bond", [20646, 61122, 64200, 228117, 18849, 601824, 2774367, 29630, 199277], 3359737, 638295, 0.159652],
])("VAR.BENEFIT gives the aggregation benefit of %s", (_, standalone, whole, benefit, coefficient) => {
  const result = summary(keel("VAR.BENEFIT", column(standalone), whole));
  expect(result.benefit).toBe(benefit);
  expectWithin(result.coefficient, coefficient, 5e-7);
});
