// Figures to twelve digits come from a separate calculation of the same rules.
import { describe, expect, it } from "vitest";
import { failure, total } from "../support/keel";
import { duration, expectClose, expectFigures, figures, rowsOf, table } from "./tables";

const row = (riskClass, measure, bucket, factor, cva, hedge = 0) => ({
  class: riskClass,
  measure,
  bucket,
  factor,
  cva,
  hedge,
});
const spread = (bucket, factor, name, quality, cva, hedge, group) => ({
  ...row("CCS", "delta", bucket, factor, cva, hedge),
  name,
  quality,
  group,
});
const sacva = (rows, currency = "USD", options) => figures("CAPITAL.SACVA", table(rows), currency, options);

describe("SA-CVA", () => {
  it("leaves a tenth of the charge on a factor that is fully hedged, times mCva", async () => {
    const rows = [spread("2", "5Y", "A", "IG", 1e6, 1e6)];
    expectFigures(await sacva(rows), { capital: 5000, rwa: 62500 });
    expectClose((await sacva(rows, "USD", "mCva=1.25")).capital, 6250);
  });

  it("keeps 1a and 1b in one bucket, relates names and series, and caps the sums", async () => {
    const rows = [
      spread("1a", "10Y", "Sov", "IG", 4e6, 0),
      spread("1b", 5, "City", "NR", 1.5e6, 0),
      spread(3, "5Y", "Parent", "IG", 2e6, 1.2e6, "G"),
      spread(3, "36M", "Sub", "HY", 8e5, 0, "G"),
      spread(8, "5Y", "Main S40", "IG", 0, 2e6, "Main"),
      spread(8, "5Y", "Main S41", "IG", 0, 1e6, "Main"),
      spread(8, "5Y", "Xover S41", "HY", 0, 3e5, "Xover"),
    ];
    expectClose((await sacva(rows)).capital, 91126.7082975);
    const buckets = await rowsOf("CAPITAL.SACVA", table(rows), "USD", "show=buckets");
    expect(buckets.map(({ bucket }) => bucket)).toEqual(["1", "3", "8"]);
    expectFigures(buckets[0], { capital: 69742.3830967, weightedSum: 80000, cappedSum: 69742.3830967 });
    expectFigures(buckets[2], { capital: 55113.5192126, weightedSum: -60000, cappedSum: -55113.5192126 });
  });

  it("adds up all eleven charges", async () => {
    // prettier-ignore
    const rows = [
      row("IR", "delta", "CHF", "2Y", 2e6, 1e6), row("IR", "delta", "CHF", "10Y", -3e6), row("IR", "delta", "CHF", "INFLATION", 5e5),
      row("IR", "delta", "BRL", "CURVE", 9e5), row("IR", "delta", "BRL", "INFLATION", 4e5),
      row("IR", "vega", "CHF", "RATES", 12000, 4000), row("IR", "vega", "CHF", "INFLATION", 3000),
      row("FX", "delta", "USD", null, 2e5, 1.5e5), row("FX", "delta", "BRL", null, -8e4), row("FX", "vega", "USD", null, 7000),
      spread(4, "5Y", "A", "HY", 9e5, 5e5),
      row("RCS", "delta", 3, null, 3e5), row("RCS", "delta", 10, null, -1e5), row("RCS", "delta", 16, null, 2e5, 1e5), row("RCS", "vega", 3, null, 1500),
      row("EQ", "delta", 5, null, 4e4), row("EQ", "delta", 12, null, 0, 5e4), row("EQ", "vega", 5, null, 2500), row("EQ", "vega", 9, null, 1000),
      row("COM", "delta", 2, null, 3e4, 1e4), row("COM", "delta", 11, null, 1e4), row("COM", "vega", 2, null, 2000),
    ];
    const expected = {
      capital: 118442.618381,
      delta: 96011.1084816,
      vega: 22431.5098991,
      irDelta: 20981.2777546,
      irVega: 9610.41102139,
    };
    expectFigures(await sacva(rows, "CHF"), {
      ...expected,
      fxDelta: 7234.12054088,
      ccsDelta: 34264.5954303,
      rcsDelta: 13975.7826257,
    });
  });

  it("agrees with the rule's double sum, written out, in a bucket of many names", async () => {
    const rows = Array.from({ length: 60 }, (_, k) => {
      const name = Math.floor(k / 5);
      return spread(
        3,
        ["6M", "1Y", "3Y", "5Y", "10Y"][k % 5],
        `N${name}`,
        name % 3 ? "IG" : "HY",
        1e5 * Math.sin(k * k),
        4e4 * Math.cos(k),
        `G${name >> 2}`,
      );
    });
    const weight = ({ quality }) => (quality === "IG" ? 0.03 : 0.07);
    const net = (each) => weight(each) * (each.cva - each.hedge);
    const rho = (a, b) =>
      (a.factor === b.factor ? 1 : 0.9) *
      (a.quality === b.quality ? 1 : 0.8) *
      (a.name === b.name ? 1 : a.group === b.group ? 0.9 : 0.5);
    const square = total(
      rows.map((a) => 0.01 * (weight(a) * a.hedge) ** 2 + total(rows.map((b) => rho(a, b) * net(a) * net(b)))),
    );
    expectClose((await sacva(rows)).capital, Math.sqrt(square), 1e-12);
  });

  it("floors a negative sum under the root, and says so", async () => {
    // Names of every sector against both indices: the rule's gammas are not positive definite along this direction.
    const weights = [0.5, 1, 5, 3, 3, 2, 1.5, 2, 4, 12, 7, 8.5, 5.5, 5, 12, 1.5, 5];
    const rows = weights.map((weight, i) =>
      row("RCS", "delta", i + 1, null, (i < 14 ? 1 : i === 14 ? 0 : -3.6) / weight),
    );
    expect(await sacva(rows)).toMatchObject({ capital: 0, note: expect.stringMatching(/RCS delta is negative/) });
  });

  it.each([
    [spread(9, "5Y", "B", "IG", 1), /row 3.*bucket.*1a, 1b, 2, 3, 4, 5, 6, 7 or 8/],
    [spread(1, "5Y", "B", "IG", 1), /row 3.*bucket.*1a, 1b/],
    [spread(2, "2Y", "B", "IG", 1), /row 3.*factor.*0.5Y, 1Y, 3Y, 5Y or 10Y/],
    [spread(2, "5Y", "B", "good", 1), /row 3.*quality.*IG, HY or NR/],
    [spread(2, "1Y", "a", "HY", 1), /row 3.*but bucket 2, quality IG.*row 2/],
    [row("IR", "delta", "EUR", "3Y", 1), /row 3.*1Y, 2Y, 5Y, 10Y, 30Y or INFLATION/],
    [row("IR", "delta", "BRL", "5Y", 1), /row 3.*CURVE or INFLATION/],
    [row("EQ", "delta", 1.2, null, 1), /row 3.*12 or 13/],
    [row("FX", "delta", "USD", null, 1), /row 3.*reporting currency/],
    [row("CCS", "vega", 2, null, 1), /row 3.*no vega/],
  ])("refuses %j", async (bad, message) => {
    expect(await failure("CAPITAL.SACVA", table([spread(2, "5Y", "A", "IG", 1), bad]), "USD")).toMatch(message);
  });
});

describe("BA-CVA", () => {
  const HEADER = ["counterparty", "sector", "quality", "ead", "maturity"];
  const EXPOSURES = [
    HEADER,
    ["A", 2, "IG", 5e6, 3],
    ["A", 2, "IG", 2e6, 12],
    ["B", 4, "HY", 1.5e6, 5],
    ["C", "1b", "NR", 3e6, 1],
  ];
  const HEDGES = [
    ["counterparty", "relation", "sector", "quality", "notional", "maturity", "weight"],
    ["A", "direct", 2, "IG", 3e6, 5, null],
    ["B", "related", 4, "IG", 1e6, 5, null],
    ["B", "sectorRegion", 4, "HY", 4e5, 3, null],
    ...[
      [2, 0.2],
      [3, 0.5],
      [5, 0.3],
    ].map(([sector, weight]) => [null, "index", sector, "IG", 2e6, 5, weight]),
  ];

  it("is the reduced version without hedges", async () => {
    const result = await figures("CAPITAL.BACVA", EXPOSURES);
    expectFigures(result, { capital: 864325.23422, kReduced: 1329731.12957 });
    expect(result.version).toBe("reduced");
    expect(await figures("CAPITAL.BACVA", EXPOSURES, HEDGES.slice(0, 1))).toEqual(result);
  });

  it("is the full version with direct, related, sector and index hedges", async () => {
    const expected = {
      capital: 475093.291073,
      kHedged: 531306.630807,
      kFull: 730912.755497,
      indexHedges: 192000.920294,
    };
    expectFigures(await figures("CAPITAL.BACVA", EXPOSURES, HEDGES), expected);
    const parties = await rowsOf("CAPITAL.BACVA", EXPOSURES, HEDGES, "show=counterparties");
    expectFigures(parties[1], { scva: 402898.573691, snh: 153534.912141, hma: 13069917010.6 });
  });

  it("keeps a quarter under an exact hedge, and does not discount an internal model's exposure", async () => {
    const exposures = [HEADER, ["A", 3, "IG", 1.4e6, 5]];
    const hedges = table([{ counterparty: "a", notional: 1e6, maturity: 5 }]);
    expectFigures(await figures("CAPITAL.BACVA", exposures, hedges), {
      capital: 21566.9236505,
      capitalReduced: 86267.6946022,
    });
    expectClose((await figures("CAPITAL.BACVA", exposures, null, "imm=TRUE")).capital, 0.65 * 0.03 * 5e6);
  });

  it.each([
    [EXPOSURES.with(3, ["B", 8, "HY", 1, 1]), null, /exposures row 4.*1a, 1b, 2, 3, 4, 5, 6 or 7/],
    [EXPOSURES.with(2, ["A", 3, "IG", 1, 1]), null, /row 3.*but a risk weight of 0.05 on exposures row 2/],
    [EXPOSURES, HEDGES.with(1, ["D", "direct", 2, "IG", 1, 5, null]), /hedges row 2.*no counterparty "D"/],
    [EXPOSURES, HEDGES.slice(0, -1), /hedges row 5.*add up to 0.7/],
  ])("refuses a table that does not add up: %#", async (exposures, hedges, message) => {
    expect(await failure("CAPITAL.BACVA", exposures, hedges)).toMatch(message);
  });
});

describe("the CRR's standardised charge", () => {
  const charge = async (rows, ...more) => (await figures("CAPITAL.CRRSTANDARD", table(rows), ...more)).capital;

  // From a thesis on insurers' counterparty risk (CNAM), recomputed with the discount that it leaves out.
  it.each([
    [360267.6, 569, 10071.05, 10468.65],
    [115267.6, 569, 3222.23, 3349.44],
    [1.4 * (133506 + 5e4 * duration(0, 5569 / 365)), 5569, 185834.94, 265645.99],
    [58.8e6, 5742, 11937942.78, 17242234.92],
  ])("on an exposure of %d for %d days is %d", async (ead, days, discounted, undiscounted) => {
    const rows = [{ counterparty: "A", rating: "A-", ead, maturity: days / 365 }];
    expect(await charge(rows)).toBeCloseTo(discounted, 2);
    expect(await charge(rows, null, "imm=TRUE")).toBeCloseTo(undiscounted, 2);
  });

  it("is on the exposure after SA-CCR's multiplier, for a swap out of the money", async () => {
    const maturity = 1465 / 365;
    const swap = { class: "IR", hedgingSet: "EUR", notional: 1e7, value: -48301, direction: 1, maturity };
    const { ead } = await figures("CAPITAL.SACCR", table([swap]));
    expect(await charge([{ counterparty: "A", rating: "A", ead, maturity }])).toBeCloseTo(15116.87, 2);
  });

  it("follows the article's formula with single-name and index hedges", async () => {
    const discounted = (years) => (1 - Math.exp(-0.05 * years)) / 0.05;
    const nets = [0.01 * (2e6 * discounted(4) - 1e6 * discounted(5)), 0.1 * 5e5 * discounted(1)];
    const systematic = 0.5 * total(nets) - 0.009 * 3e5 * discounted(5);
    const exposures = [
      { counterparty: "A", rating: 3, ead: 2e6, maturity: 4 },
      { counterparty: "B", rating: "Caa1", ead: 5e5, maturity: 0.5 },
    ];
    const hedges = table([
      { counterparty: "A", notional: 1e6, maturity: 5 },
      { relation: "index", riskWeight: 0.009, notional: 3e5, maturity: 5 },
    ]);
    expectClose(
      await charge(exposures, hedges),
      2.33 * Math.sqrt(systematic ** 2 + 0.75 * total(nets.map((net) => net ** 2))),
    );
  });

  it("lists the ratings when it meets an unknown one", async () => {
    const rows = table([{ counterparty: "A", rating: "Z", ead: 1, maturity: 1 }]);
    expect(await failure("CAPITAL.CRRSTANDARD", rows)).toMatch(/row 2.*AAA, AA, A, BBB, BB, B, CCC, NR/);
  });
});

describe("the CRR's advanced charge", () => {
  // A level exposure for five years, on a flat spread, has a CVA in closed form.
  const cva = (level) => 0.6 * 1e6 * (1 - Math.exp((-level * 5) / 0.6));
  const PROFILE = table(
    [0, 1, 2.5, 5].map((time) => ({ counterparty: "Acme", time, discountedEe: 1e6, spread: 0.01 })),
  );
  /** Each rise is taken back the next day. In 250 moves the 99% loss is midway between the second and third worst. */
  const history = (days, rises) => [
    ["date", "Acme 5Y"],
    ...Array.from({ length: days }, (_, i) => [45000 + i, 0.02 * (1 + (rises[i] ?? 0))]),
  ];
  const varOf = (second, third, level = 0.01) =>
    Math.sqrt(10) * ((cva(level * (1 + second)) + cva(level * (1 + third))) / 2 - cva(level));
  const CALM = { 600: 0.05, 620: 0.04, 640: 0.03 };
  const LONG = history(700, { 100: 0.4, 120: 0.3, 140: 0.2, ...CALM });

  it("is three times the VaR of the latest year and of the worst", async () => {
    const [current, stressed] = [varOf(0.04, 0.03), varOf(0.3, 0.2)];
    const expected = { cva: cva(0.01), var: current, stressedVar: stressed, capital: 3 * (current + stressed) };
    expectFigures(await figures("CAPITAL.CRRADVANCED", PROFILE, LONG), expected);
    const scenarios = await rowsOf("CAPITAL.CRRADVANCED", PROFILE, LONG, null, "show=scenarios");
    expectClose(
      scenarios.find(({ period, date }) => period === "stressed" && date === 45100).pnl,
      cva(0.01) - cva(0.014),
    );
  });

  it("takes a named period, ten-day moves and absolute shocks", async () => {
    const run = (options) => figures("CAPITAL.CRRADVANCED", PROFILE, LONG, null, options);
    expectClose((await run("stressEnd=45699")).stressedVar, varOf(0.04, 0.03));
    expectClose((await run("overlap=TRUE")).var, varOf(0.04, 0.03) / Math.sqrt(10));
    expectClose((await run("shock=absolute")).var, varOf(0.08, 0.06));
  });

  it("labels as a proxy the rise in spreads that stands in for a period of stress", async () => {
    const result = await figures("CAPITAL.CRRADVANCED", PROFILE, history(251, { 10: 0.05, 20: 0.04, 30: 0.03 }));
    expectClose(result.stressedVar, varOf(0.04, 0.03, 0.013));
    expect(result.stressMethod).toMatch(/^proxy/);
    expectClose((await figures("CAPITAL.PROXY", 0.29, 0.37)).proxy, 1.98);
  });

  it("is all but removed by protection that matches the exposure", async () => {
    // The CVA's slope is 5 exp(-5 h) per unit, and the protection's is its annuity.
    const hazard = 0.01 / 0.6;
    const notional = (1e6 * 5 * Math.exp(-5 * hazard) * hazard) / (1 - Math.exp(-5 * hazard));
    const hedged = await figures(
      "CAPITAL.CRRADVANCED",
      PROFILE,
      LONG,
      table([{ name: "Acme", notional, maturity: 5 }]),
    );
    expect(hedged.capital).toBeLessThan(1e-3 * 3 * varOf(0.3, 0.2));
  });

  it.each([
    [null, 1],
    ["overlap=TRUE", Math.sqrt(10)],
  ])("takes no move across the years between a period of stress and the latest: %s", async (options, scale) => {
    const [header, ...rows] = history(700, { 300: 0.4, 315: 0.3, 330: 0.2, ...CALM });
    const pieces = [header, ...rows.map(([date, level], i) => (i < 350 ? [date - 5000, level / 3] : [date, level]))];
    const run = (given) => figures("CAPITAL.CRRADVANCED", PROFILE, given, null, options);
    expectClose((await run(pieces)).stressedVar, varOf(0.3, 0.2) / scale);
    expect((await run(pieces.with(5, [pieces[5][0], "N/A"]))).droppedDates).toBe(1);
    expect(await failure("CAPITAL.CRRADVANCED", PROFILE, pieces.slice(0, 500), null, options)).toMatch(
      /no day with every spread between 2010-06-20 and 2024-02-28/,
    );
  });

  it("says what a history lacks", async () => {
    expect(await failure("CAPITAL.CRRADVANCED", PROFILE, history(100, {}))).toMatch(/^#N\/A history has 100 days/);
    expect(await failure("CAPITAL.CRRADVANCED", PROFILE, LONG.with(0, ["date", "Other"]))).toMatch(
      /no spreads of Acme/,
    );
  });
});
