import { report, secondsInTurn } from "./tools.mjs";

/** Of either sign. The first row changes from round to round, so that no call is answered from the cache. */
const amount = (i, round) => Math.round(1e6 * Math.sin(i * i + round));
const cycle = (values, i) => values[i % values.length];

/** The number of names grows with the rows, so a sum over pairs of names would show. */
const TABLES = {
  "CAPITAL.SACCR": {
    header: ["class", "hedgingSet", "entity", "subclass", "notional", "value", "direction", "maturity"],
    row: (i, size) => [
      ...cycle(
        [
          ["IR", "EUR", null, null],
          ["FX", "EURUSD", null, null],
          ["CREDIT", null, `Name ${i >> 4}`, "BBB"],
        ],
        i,
      ),
      ...[Math.abs(size), size / 100, cycle([1, -1], i), 0.5 + (i % 20)],
    ],
  },
  "CAPITAL.SACVA": {
    header: ["class", "bucket", "factor", "name", "group", "quality", "cva", "hedge"],
    row: (i, size) => {
      const [name, tenor] = [Math.floor(i / 5), cycle(["0.5Y", "1Y", "3Y", "5Y", "10Y"], i)];
      return [
        "CCS",
        2 + (name % 6),
        tenor,
        `Name ${name}`,
        `Group ${name >> 5}`,
        name % 5 ? "IG" : "HY",
        size,
        size / 2,
      ];
    },
    more: ["EUR"],
  },
  "CAPITAL.BACVA": {
    header: ["counterparty", "sector", "quality", "ead", "maturity"],
    row: (i, size) => [`Name ${i >> 1}`, 2 + ((i >> 1) % 6), "IG", Math.abs(size), 1 + (i % 20)],
  },
  "SOLVENCY.DEFAULT": {
    header: ["counterparty", "rating", "value"],
    row: (i, size) => [`Name ${i >> 1}`, cycle(["AA", "A", "BBB"], i >> 1), size],
  },
};

export async function capital(keel) {
  console.log("Capital calculators as the table grows");
  for (const [id, { header, row, more = [] }] of Object.entries(TABLES)) {
    const [few, many] = await secondsInTurn(
      [10_000, 100_000].map((count) => {
        const rows = Array.from({ length: count }, (_, i) => row(i, amount(i, 0)));
        return (round) => keel(id, [header, row(0, amount(0, round + 1)), ...rows.slice(1)], ...more);
      }),
    );
    report(`${id}: 100,000 rows over 10,000, in time`, many / few, "x", { atMost: 15 });
    report("Its time for 100,000 rows", many, "s");
  }
}
