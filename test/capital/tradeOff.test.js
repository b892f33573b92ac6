// Figures to twelve digits come from a separate calculation, in which two optimisers agreed.
import { describe, expect, it } from "vitest";
import { NormalStream } from "../../src/math/random";
import { EUR_RATES, AS_OF, hullWhite } from "../support/books";
import { failure, keel, marketTable, total, tradesTable } from "../support/keel";
import { expectClose, figures, rowsOf, table } from "./tables";

const spread = (bucket, factor, name, quality, cva, hedges) => ({
  class: "CCS",
  bucket,
  factor,
  name,
  quality,
  cva,
  ...hedges,
});
const rate = (factor, cva, hedges) => ({ class: "IR", bucket: "EUR", factor, cva, ...hedges });
const covariance = (deviations, correlations) =>
  correlations.map((row, k) => row.map((rho, l) => rho * deviations[k] * deviations[l]));
const amountsOf = (row) => Object.entries(row).flatMap(([key, value]) => (key.startsWith("hedge: ") ? [value] : []));
const optimal = async (...args) =>
  Object.fromEntries((await rowsOf("HEDGE.OPTIMAL", ...args)).map((row) => [row.solution, row]));

function expectOutcome(row, [capital, volatility, ...amounts]) {
  expectClose(row.capital, capital, 1e-8, "capital");
  expectClose(row.volatility, volatility, 1e-7, "volatility");
  amountsOf(row).forEach((amount, j) => expectClose(amount, amounts[j], 1e-6, "amount"));
}

describe("a one-year swap and a CDS", () => {
  const inputs = (rho, sign = 1) => [
    table([
      spread("1b", "0.5Y", "A", "IG", 200, { "hedge: CDS": 0.01 }),
      spread("1b", "1Y", "A", "IG", 650, { "hedge: CDS": 0.97 }),
      rate("1Y", 2500 * sign),
    ]),
    "EUR",
    covariance(
      [0.001, 0.001, 0.0016],
      [
        [1, 0.9, rho],
        [0.9, 1, rho],
        [rho, rho, 1],
      ],
    ),
  ];
  const AGAINST = [
    [31.8622761241, 3.97889698705, 439.194123907],
    [29.2587475861, 3.99, 743.02543881],
  ];

  it.each([
    [0.1, 1, 4.00356386421, [32.0180838037, 3.98267114332, 1257.17296496], [29.7933520945, 3.99, 1010.26616933]],
    [0, 1, 4.00087919903, [28.9221299313, 4.0008710536, 848.183544436], undefined],
    [-0.1, 1, 3.99819273118, ...AGAINST],
    [0.1, -1, 3.99819273118, ...AGAINST],
  ])(
    "have their optima at a correlation of %d and a side of %d",
    async (rho, sign, volatility, leastVariance, limited) => {
      const rows = await optimal(...inputs(rho, sign), null, "maxVolatility=3.99");
      expectClose(rows.unhedged.capital, 36.0956575535);
      expectOutcome(rows.minCapital, [28.9193189548, volatility, 839.937181646]);
      expectOutcome(rows.minVariance, leastVariance);
      if (!limited)
        return expect(rows.maxVolatility.capital).toMatchObject({
          error: "#N/A",
          message: expect.stringMatching(/least is 4.00087/),
        });
      expectOutcome(rows.maxVolatility, limited);
      expectOutcome((await optimal(...inputs(rho, sign), null, `maxCapital=${limited[0]}`)).maxCapital, limited);
    },
  );

  it("have a frontier between the two, and a curve that follows the formulas", async () => {
    const frontier = await rowsOf("HEDGE.FRONTIER", ...inputs(0.1), null, "points=5");
    expect(frontier).toHaveLength(5);
    expectOutcome(frontier[1], [29.3057582883, 3.99443674522, 944.246127476]);
    expectOutcome(frontier[3], [31.0431747783, 3.9839801483, 1152.86401914]);
    const curve = await rowsOf("HEDGE.CURVE", ...inputs(0.1));
    expect([curve.length, curve[0].size]).toEqual([41, 0]);
    for (const { size, capital, volatility } of curve) {
      const [a, b] = [200 - 0.01 * size, 650 - 0.97 * size];
      const square = a * a + b * b + 1.8 * a * b;
      expectClose(capital, 0.01 * Math.sqrt(square + 0.01 * size ** 2 * (0.01 ** 2 + 0.97 ** 2)) + 0.0111 * 2500);
      expectClose(volatility, Math.sqrt(1e-6 * square + 16 + 2 * 4 * 0.1 * 0.001 * (a + b)));
    }
  });

  it("go from trades, through simulation and sensitivities, to a variance hedge that moves with the correlation", async () => {
    const market = marketTable([
      ...EUR_RATES,
      ...hullWhite("EUR", 0.03, 0.01),
      ["Acme", "cds", "6M", 0.008],
      ["Acme", "cds", "1Y", 0.01],
    ]);
    const swap = tradesTable([{ underlying: "EUR-ESTR", notional: 1e8, strike: 0.02, end: "1Y" }]);
    const cds = tradesTable([
      {
        id: "CDS",
        type: "cds",
        underlying: "Acme",
        side: "buyer",
        notional: 1e5,
        strike: 0.01,
        start: null,
        end: "1Y",
      },
    ]);
    const parties = table([{ name: "Acme", sector: "1b", quality: "IG" }]);
    const sensitivities = await keel("HEDGE.SENSITIVITIES", AS_OF, swap, market, parties, cds, null, "paths=4096");
    const rows = await rowsOf("HEDGE.SENSITIVITIES", AS_OF, swap, market, parties, cds, null, "paths=4096");
    const sumOf = (riskClass, column) =>
      total(rows.filter((row) => row.class === riskClass && row.measure === "delta").map((row) => row[column]));

    const hedges = [];
    for (const rho of [-0.3, 0, 0.3]) {
      // Each curve moves as one, and volatilities not at all.
      const matrix = [
        ["factor", "stdev", "CCS Acme", "IR EUR"],
        ["CCS Acme", 0.001, 1, rho],
        ["IR EUR", 0.0016, rho, 1],
      ];
      const { unhedged, minCapital, minVariance } = await optimal(sensitivities, "EUR", matrix, null, "missing=zero");
      const moves = (column) => [0.001 * sumOf("CCS", column), 0.0016 * sumOf("IR", column)];
      const inner = ([a, b], [c, d]) => a * c + b * d + rho * (a * d + b * c);
      expectClose(
        minVariance["hedge: CDS"],
        inner(moves("cva"), moves("hedge: CDS")) / inner(moves("hedge: CDS"), moves("hedge: CDS")),
      );
      expect(minCapital.capital).toBeLessThan(Math.min(unhedged.capital, minVariance.capital));
      expect(minVariance.volatility).toBeLessThan(Math.min(unhedged.volatility, minCapital.volatility));
      hedges.push([minCapital["hedge: CDS"], minVariance["hedge: CDS"], minCapital.capital]);
    }
    const [[forCapital, low, capital], [, middle], [alsoForCapital, high]] = hedges;
    expectClose(alsoForCapital, forCapital, 1e-7);
    // A payer's CVA rises with rates, so the more spreads do too, the more protection it takes.
    expect(middle - low).toBeGreaterThan(0.2 * middle);
    expect(high - middle).toBeGreaterThan(0.2 * middle);
    expectClose(middle, forCapital, 0.1);

    const bought = cds.map((row, i) => (i === 0 ? row : row.map((cell) => (cell === 1e5 ? forCapital : cell))));
    expectClose(
      (await figures("CAPITAL.SACVA.BOOK", AS_OF, swap, market, parties, null, bought, "paths=4096")).capital,
      capital,
      1e-6,
    );
  });
});

describe("three hedges", () => {
  const FACTORS = [
    spread(2, "5Y", "A", "IG", 4e6, { "hedge: CDS": 4.5 }),
    spread(3, "5Y", "B", "HY", 3e6),
    spread(8, "5Y", "Index", "IG", 0, { "hedge: Index": 4.6 }),
    rate("5Y", 5e6, { "hedge: Swap": 0.5 }),
    rate("10Y", 3e6, { "hedge: Swap": 8.2 }),
  ];
  // prettier-ignore
  const COVARIANCE = covariance([0.0012, 0.003, 0.0008, 0.0016, 0.0015], [
    [1, 0.5, 0.7, -0.2, -0.2], [0.5, 1, 0.75, -0.25, -0.25], [0.7, 0.75, 1, -0.25, -0.25],
    [-0.2, -0.25, -0.25, 1, 0.92], [-0.2, -0.25, -0.25, 0.92, 1],
  ]);
  const INPUTS = [table(FACTORS), "EUR", COVARIANCE];

  it.each([
    [6550, 200429.172865, 708082.316436, 1780687.49624, 860447.801067],
    [6570, 200241.031433, 705112.0266, 1733040.95514, 861856.199477],
    [6600, 200112.742301, 704103.498936, 1676136.81205, 865182.547969],
  ])("have their optima, and the best at a volatility of %d", async (limit, capital, ...amounts) => {
    const rows = await optimal(...INPUTS, null, `maxVolatility=${limit}; maxCapital=${capital}`);
    expectOutcome(rows.minCapital, [200075.206695, 6634.19975522, 704392.26083, 1624053.41745, 869730.21276]);
    expectOutcome(rows.minVariance, [202681.342918, 6515.75559213, 796597.568327, 1849771.25637, 865128.864653]);
    expectOutcome(rows.maxVolatility, [capital, limit, ...amounts]);
    expectOutcome(rows.maxCapital, [capital, limit, ...amounts]);
  });

  it("trade volatility for capital all along the frontier", async () => {
    const frontier = await rowsOf("HEDGE.FRONTIER", ...INPUTS, null, "points=8");
    expect(frontier).toHaveLength(8);
    frontier.slice(1).forEach(({ capital, volatility }, i) => {
      expect(capital).toBeGreaterThan(frontier[i].capital);
      expect(volatility).toBeLessThan(frontier[i].volatility);
    });
  });

  it("stop at a bound, where the others do as if that hedge were in place", async () => {
    const bounded = await optimal(...INPUTS, table([{ hedge: "index", min: 0, max: 1e6 }]));
    const inPlace = FACTORS.map(({ "hedge: Index": unit = 0, ...row }) => ({ ...row, hedge: 1e6 * unit }));
    const rest = await optimal(table(inPlace), "EUR", COVARIANCE);
    for (const solution of ["minCapital", "minVariance"]) {
      const [cds, swap] = amountsOf(rest[solution]);
      expectOutcome(bounded[solution], [rest[solution].capital, rest[solution].volatility, cds, 1e6, swap]);
    }
  });

  it("share an amount equally between two that are the same, and leave out one that is of no use", async () => {
    const twins = FACTORS.with(0, { ...FACTORS[0], "hedge: Twin": 4.5 });
    const { minVariance } = await optimal(table(twins), "EUR", COVARIANCE);
    expectOutcome(minVariance, [
      202681.342918,
      6515.75559213,
      796597.568327 / 2,
      796597.568327 / 2,
      1849771.25637,
      865128.864653,
    ]);
    const useless = table([FACTORS[0], { class: "FX", bucket: "USD", cva: 0, "hedge: Forward": 1 }]);
    const { minCapital } = await optimal(useless, "EUR", [
      [1e-6, 0],
      [0, 1e-4],
    ]);
    expectOutcome(minCapital, [2e5 * Math.sqrt(0.01 / 1.01), 4000 * (0.01 / 1.01), 4e6 / (1.01 * 4.5), 0]);
  });

  it.each([
    [COVARIANCE.with(0, COVARIANCE[0].with(1, 0)), /not symmetric.*CCS A 5Y and CCS B 5Y/],
    [COVARIANCE.map((row, k) => row.map((value, l) => (k + l === 1 ? -value : value))), /not positive semidefinite/],
    [COVARIANCE.slice(1), /each of the 5 risk factors/],
    [
      [
        ["", "CCS A 5Y"],
        ["CCS A 5Y", 1e-6],
      ],
      /no column "CCS B 5Y".*missing=zero/,
    ],
  ])("refuse a covariance that cannot be: %#", async (matrix, message) => {
    expect(await failure("HEDGE.OPTIMAL", table(FACTORS), "EUR", matrix)).toMatch(message);
  });
});

it("estimates a covariance from differences of spreads and from returns of exchange rates", async () => {
  const shocks = [...new NormalStream(3).fill(new Float64Array(80))];
  const moves = [shocks.slice(0, 40).map((z) => 2e-4 * z), shocks.slice(40).map((z, t) => 0.004 * (z + shocks[t]))];
  const levels = [[45000, 0.01, 0.9]];
  moves[0].forEach((move, t) => levels.push([45001 + t, levels[t][1] + move, levels[t][2] * (1 + moves[1][t])]));
  const history = [["date", "A 5Y", "FX USD"], ...levels.reverse()];
  const factors = table([
    spread(2, "5Y", "A", "IG", 1e6, { "hedge: CDS": 4 }),
    { class: "FX", bucket: "USD", cva: 2e4 },
  ]);

  const matrix = await keel("HEDGE.COVARIANCE", factors, "EUR", history);
  const sample = (a, b) => (total(a.map((value, t) => value * b[t])) - (total(a) * total(b)) / 40) / 39;
  for (const k of [0, 1]) for (const l of [0, 1]) expectClose(matrix[k + 1][l + 1], 10 * sample(moves[k], moves[l]));
  expect(await keel("HEDGE.OPTIMAL", factors, "EUR", history)).toEqual(
    await keel("HEDGE.OPTIMAL", factors, "EUR", matrix),
  );
});

it("refuses a history that is not daily, or has a hole, since each move counts as one day's", async () => {
  const factor = [["class", "bucket", "factor", "cva", "hedge: swap"], ["IR", "EUR", "5Y", 1000, 1]]; // prettier-ignore
  const history = (days) => [["date", "IR EUR 5Y"], ...days.map((day, i) => [46_000 + day, 0.02 + 1e-4 * (i % 3)])];
  const daily = Array.from({ length: 30 }, (_, i) => i);
  for (const days of [daily.map((day) => 7 * day), [-40, ...daily]])
    expect(await failure("HEDGE.COVARIANCE", factor, "EUR", history(days))).toMatch(/must be daily.*between 2025-/);
  expect(await keel("HEDGE.COVARIANCE", factor, "EUR", history([-40, ...daily]), "window=29")).toHaveLength(2);
});
