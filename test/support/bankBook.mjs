// An illustrative bank's book, the same on every run: few trades with each of many counterparties.
export const BANK_DATE = 46098;

/** Whole numbers below a limit, from Park and Miller's generator. */
export function dice(seed = 1) {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

const CURVE_YEARS = [1, 2, 3, 5, 7, 10, 15, 20, 30];
const SWAPTION_YEARS = [1, 2, 5, 10, 20];
const RATES = [
  { currency: "EUR", index: "EUR-EURIBOR-6M", level: 0.028, vol: 0.007 },
  { currency: "USD", index: "USD-SOFR", level: 0.038, vol: 0.009 },
  { currency: "GBP", index: "GBP-SONIA", level: 0.041, vol: 0.0085 },
];
const PAIRS = [
  { pair: "EURUSD", spot: 1.15, vol: 0.08, index: "USD-SOFR" },
  { pair: "EURGBP", spot: 0.865, vol: 0.06, index: "GBP-SONIA" },
];

const curve = (name, instrument, level) =>
  CURVE_YEARS.map((years) => [name, instrument, `${years}Y`, level + 0.003 - 0.008 * Math.exp(-years / 6)]);

const matrix = ({ currency, vol }) =>
  SWAPTION_YEARS.flatMap((expiry) =>
    SWAPTION_YEARS.map((tenor) => [
      currency,
      "swaption",
      `${expiry}Yx${tenor}Y`,
      vol * (1.08 - 0.007 * expiry - 0.006 * tenor - (0.1 * Math.exp(-expiry)) / tenor),
    ]),
  );

function market(names) {
  return [
    ["name", "instrument", "tenor", "quote"],
    ...curve("EUR-ESTR", "ois", 0.026),
    ...RATES.flatMap(({ currency, index, level }) => curve(index, currency === "EUR" ? "swap" : "ois", level)),
    ...RATES.flatMap(matrix),
    ...PAIRS.flatMap(({ pair, spot, vol }) => [
      [pair, "spot", "", spot],
      ...[1, 5, 30].map((years) => [pair, "vol", `${years}Y`, vol + 0.003 * years]),
    ]),
    ["EUR~USD", "correlation", "", 0.6],
    ["EUR~GBP", "correlation", "", 0.7],
    ["USD~GBP", "correlation", "", 0.65],
    ["EURUSD~EURGBP", "correlation", "", 0.35],
    ...names.map((name, i) => [name, "cds", "5Y", 0.005 + (i % 100) / 4000]),
  ];
}

// prettier-ignore
const COLUMNS = [
  "id", "counterparty", "notional", "type", "underlying", "side", "strike", "start", "end", "expiry", "optionType", "baseRate", "quoteRate",
];

/** The mix is 62% swaps of 1 to 30 years, 22% FX forwards, 6% caps, 4% FX options, 3% physical swaptions and 3% cross-currency swaps. */
function trade(roll) {
  const { index, level } = RATES[roll(3)];
  const { pair, spot, index: floating } = PAIRS[roll(2)];
  const start = BANK_DATE + 7 + roll(350);
  const onRates = { underlying: index, strike: level + (roll(101) - 50) / 1e4 };
  const onPair = { underlying: pair, strike: spot * (0.95 + roll(101) / 1e3), side: roll(2) ? "buy" : "sell" };
  const side = roll(2) ? "payer" : "receiver";
  const kind = roll(100);
  if (kind < 62) return { ...onRates, type: "swap", side, start, end: `${1 + roll(30)}Y` };
  if (kind < 84) return { ...onPair, type: "fxforward", end: BANK_DATE + 14 + roll(1080) };
  if (kind < 90) return { ...onRates, type: "cap", side: onPair.side, start, end: `${2 + roll(9)}Y` };
  if (kind < 94) return { ...onPair, type: "fxoption", end: `${1 + roll(24)}M`, optionType: roll(2) ? "call" : "put" };
  if (kind < 97) return { ...onRates, type: "swaption", side, expiry: `${1 + roll(5)}Y`, end: `${2 + roll(19)}Y` };
  return { ...onPair, type: "xccy", start, end: `${2 + roll(9)}Y`, baseRate: 0.026, quoteRate: floating };
}

/** A counterparty for every ten trades. One in fifty of them is a dealer under daily margin, and the dealers hold 40% of the trades. */
export function bankBook(count, seed = 1) {
  const roll = dice(seed);
  const names = Array.from({ length: count / 10 }, (_, i) => `Party ${i + 1}`);
  const dealers = Math.ceil(names.length / 50);
  let clientTrades = 0;
  const rows = Array.from({ length: count }, (_, i) => {
    const clients = names.length - dealers;
    const client = () => dealers + (clientTrades < clients ? clientTrades++ : roll(clients));
    const counterparty = names[i % 5 < 2 ? roll(dealers) : client()];
    const terms = { id: `T${i + 1}`, counterparty, notional: 1e6 * (1 + roll(50)), ...trade(roll) };
    return COLUMNS.map((column) => terms[column] ?? null);
  });
  const agreements = [
    ["nettingSet", "threshold", "mta", "mporDays", "callDays"],
    ...names.slice(0, dealers).map((name) => [name, 0, 500_000, 10, 1]),
  ];
  return { asOf: BANK_DATE, trades: [COLUMNS, ...rows], market: market(names), agreements };
}
