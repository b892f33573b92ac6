import { python, report, secondsInTurn } from "./tools.mjs";

const AS_OF = 46_098;
const SCENARIOS = 500;
const MARKET = { spot: 46, vol: 0.32, rate: 0.025 };
const TERMS = {
  asOf: AS_OF,
  maturity: AS_OF + 1826,
  face: 100,
  conversionRatio: 2,
  coupon: 0.02,
  frequency: 2,
  dividendYield: 0.015,
  callPrice: 105,
  callDates: AS_OF + 1000,
  putPrice: 100,
  putDates: AS_OF + 700,
};
const SOFT_CALL = { callDates: null, callStart: AS_OF + 730, callTrigger: 1.3 };

const hazardOf = (j) => 0.003 + 0.0002 * j;
const POOLS = {
  "like names": () => [1, 0.4, 0.01],
  "unlike hazard rates": (j) => [1, 0.4, hazardOf(j)],
  "unlike sizes and recoveries too": (j) => [1 + 0.4 * Math.sin(j), 0.4 + 0.1 * Math.cos(j), hazardOf(j)],
};
const NAMES = Array.from({ length: 125 }, (_, j) => j);
const poolOf = (name) => [["notional", "recovery", "hazard"], ...NAMES.map(name)];

/** Each round moves an input by a hair, so that nothing comes from a cache. */
async function milliseconds(action, rounds = 21) {
  for (let round = 0; round < rounds; round++) await action(-1e-9 * (round + 1));
  const [seconds] = await secondsInTurn([(round) => action(1e-9 * round)], rounds);
  return 1000 * seconds;
}

async function convertibles(keel) {
  const { spot, vol, rate } = MARKET;
  const call = (id, terms, spread, options) => (hair) =>
    keel(id, Object.entries(terms), spot + hair, vol, rate, spread, options);
  console.log("A five-year convertible with coupons, dividends, a call and a put");
  const steps = [200, 1000];
  const peer = python("structured.py", { ...TERMS, ...MARKET, steps });
  const [usual, fine] = await Promise.all(
    ["", "refinement=8"].map((options) => call("CONVERTIBLE.PRICE", TERMS, 0, options)(0)),
  );
  const own = await milliseconds(call("CONVERTIBLE.PRICE", TERMS, 0), 101);
  report("Keel, CONVERTIBLE.PRICE, from cells to cells", own, "ms");
  report("Its distance from a grid eight times as fine", 1e4 * Math.abs(usual / fine - 1), "bp");
  peer.forEach(({ price, seconds }, i) => {
    report(`QuantLib's tree of ${steps[i]} steps`, 1000 * seconds, "ms");
    report("Its distance from the same fine grid", 1e4 * Math.abs(price / fine - 1), "bp");
  });
  report("Keel's distance from QuantLib's larger tree", 1e4 * Math.abs(usual / peer[1].price - 1), "bp", {
    atMost: 10,
  });
  const soft = { ...TERMS, ...SOFT_CALL };
  report(
    "Keel, with a spread and a soft call at any time",
    await milliseconds(call("CONVERTIBLE.PRICE", soft, 0.02), 101),
    "ms",
  );
  report("Keel, CONVERTIBLE.GREEKS of that", await milliseconds(call("CONVERTIBLE.GREEKS", soft, 0.02)), "ms");
}

async function tranches(keel) {
  console.log("The 3-6% tranche of 125 names, for five years");
  for (const [label, name] of Object.entries(POOLS)) {
    const pool = poolOf(name);
    report(
      `TRANCHE.SPREAD, ${label}`,
      await milliseconds((hair) => keel("TRANCHE.SPREAD", pool, 0.03, 0.06, 5, 0.3 + hair, 0.03)),
      "ms",
    );
  }
  const pool = poolOf(POOLS["unlike hazard rates"]);
  const points = [0, 0.03, 0.06, 0.09, 0.12, 0.22];
  const quotes = [["detachment", "spread"]];
  for (const [i, point] of points.slice(1).entries())
    quotes.push([point, await keel("TRANCHE.SPREAD", pool, points[i], point, 5, 0.3, 0.03)]);
  report(
    "TRANCHE.BASECORRELATION of five tranches",
    await milliseconds((hair) => keel("TRANCHE.BASECORRELATION", pool, quotes, 5, 0.03 + hair), 3),
    "ms",
  );
}

async function scenarios(keel) {
  console.log(`One trade under ${SCENARIOS} scenarios that move the rate, the share and every CDS spread`);
  const market = [
    ["name", "instrument", "tenor", "quote"],
    ["EUR-ESTR", "ois", "5Y", MARKET.rate],
    ["Share", "share", null, MARKET.spot],
    ["Share", "shareVol", null, MARKET.vol],
    ["Pool", "correlation", null, 0.3],
    ...NAMES.flatMap((j) => [
      ["Pool", "member", `Name ${j}`, 1],
      [`Name ${j}`, "cds", "5Y", 0.6 * hazardOf(j)],
    ]),
  ];
  const moves = Array.from({ length: SCENARIOS }, (_, i) => [
    [i + 1, "EUR-ESTR", null, 0.02 * Math.sin(i), "relative"],
    [i + 1, "Share", "share", 0.03 * Math.sin(2 * i), "relative"],
    [i + 1, "Name*", null, 0.05 * Math.cos(i), "relative"],
  ]);
  const table = [["scenario", "name", "instrument", "shift", "kind"], ...moves.flat()];
  const trades = [
    {
      type: "convertible",
      underlying: "Share",
      side: "buy",
      issuer: "Name 50",
      conversionPrice: 50,
      callPrice: 100,
      callTrigger: 1.3,
    },
    { type: "tranche", underlying: "Pool", side: "seller", attachment: 0.03, detachment: 0.06 },
  ].map((trade) => ({ id: 1, notional: 1e7, strike: 0.02, end: "5Y", ...trade }));
  for (const trade of trades) {
    const start = performance.now();
    await keel("BOOK.SCENARIOS", AS_OF, [Object.keys(trade), Object.values(trade)], market, table);
    report(`BOOK.SCENARIOS, a ${trade.type}`, (performance.now() - start) / 1000, "s");
  }
}

export async function structured(keel) {
  await convertibles(keel);
  await tranches(keel);
  await scenarios(keel);
}
