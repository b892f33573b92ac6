import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fromRoot } from "../../scripts/lib/project.mjs";
import { xlsx } from "../inputs/xlsx.js";
import { AS_OF, MARKET, swaps } from "./books.mjs";
import { keelProcess, median, report } from "./tools.mjs";

/** Every refusal must come within a heap of this size. */
const HEAP_MB = 256;
const BOND = "face=100; conversionRatio=1; years=5";

const call = (fn, ...args) => ({ fn, args });
const csv = (rows) => rows.map((row) => row.join()).join("\n");
const history = (days) => [
  ["Date", ...Array.from({ length: 20 }, (_, j) => `P${j}`)],
  ...Array.from({ length: days }, (_, i) => [
    new Date(Date.UTC(1950, 0, 2 + i)).toISOString().slice(0, 10),
    ...Array.from({ length: 20 }, (_, j) => (100 + Math.sin(i * i + j)).toFixed(4)),
  ]),
];

/** Calls that are each past one limit, with the words that must refuse them. */
function tooLarge(file) {
  const read = (source) => call("VAR.HISTORICAL", source, 0.99);
  const cva = (options, trades = swaps(1)) => call("CVA", AS_OF, trades, MARKET, null, options);
  const curve = call("MARKET.CURVE", AS_OF, MARKET, "EUR-EURIBOR-6M");
  const dates = Array.from({ length: 3000 }, (_, i) => AS_OF + i);
  const zeros = [
    ["instrument", "tenor", "quote"],
    ...Array.from({ length: 3e4 }, (_, i) => ["zero", AS_OF + 1 + i, 0.02]),
  ];
  const huge = file("huge.csv", "");
  truncateSync(huge.file, 2 ** 30);
  const sheet = (xml) => xlsx([{ name: "A", xml }], { level: 1 });
  let nested = AS_OF;
  for (let depth = 0; depth < 100; depth++) nested = call("DATE.ADVANCE", nested, "1D", "TARGET");
  return [
    ["A file of 1 GB", read(huge), /limit of 64 MB/],
    ["A file of 30 million rows", read(file("rows.csv", "1\n".repeat(3e7))), /rows, and the limit/],
    ["A file of 30 million cells", read(file("cells.csv", `${"1;".repeat(999)}1\n`.repeat(3e4))), /cells, and the/],
    ["A workbook that unzips to 200 MB", read(file("large.xlsx", sheet(" ".repeat(2e8)))), /unzipped/],
    [
      "A workbook with a stray cell at XFD1048576",
      read(file("stray.xlsx", sheet('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))),
      /cells, and the limit/,
    ],
    ["A range of 100 million cells, nearly all left out", read([Array(1e4).fill(1), ...Array(1e4).fill([1])]), /cells/],
    ["A result of 9 million cells", call("DATE.YEARFRAC", dates, [dates], "ACT/360"), /too large to spill/],
    ["Calls nested 100 deep", nested, /nested more than 64/],
    ["A billion paths", cva("paths=1e9"), /paths: .*whole number/],
    ["A curve of 30,000 quotes", call("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", zeros), /quotes, and the limit/],
    ["A tree of a million steps", call("CONVERTIBLE.PRICE", BOND, 100, 0.3, 0.02, 0.01, "steps=1e6"), /steps: /],
    ["A swap of 500 years", call("SWAP.PAR", curve, "spot", "500Y"), /longer than 100 years/],
  ];
}

function refusal([title, request, words]) {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [
      `--max-old-space-size=${HEAP_MB}`,
      "-r",
      fromRoot("test/bench/peakMemory.cjs"),
      fromRoot("dist/cli/keel.js"),
      "call",
    ],
    { input: JSON.stringify([request]), encoding: "utf8", timeout: 60_000 },
  );
  if (!words.test(stdout) || !stdout.includes('"error"'))
    throw new Error(`${title} was not refused: ${stdout.slice(0, 300)}${stderr}`);
  return { title, seconds: (performance.now() - start) / 1000, megabytes: Number(stderr) };
}

export function limits() {
  const folder = mkdtempSync(join(tmpdir(), "keel-"));
  const file = (name, content) => {
    writeFileSync(join(folder, name), content);
    return { file: join(folder, name) };
  };
  try {
    console.log(`Refusals, as whole processes with a heap of ${HEAP_MB} MB`);
    const smallest = median([1, 2, 3].map(() => keelProcess(call("CDS.MATURITY", AS_OF, "5Y")).seconds));
    const refusals = tooLarge(file).map(refusal);
    for (const { title, seconds } of refusals)
      report(`${title}, over the smallest call`, seconds / smallest, "x", { atMost: 10 });
    report("The highest peak memory among them", Math.max(...refusals.map((each) => each.megabytes)), "MB", {
      atMost: 500,
    });

    console.log("Ten times the usual size, as whole processes");
    const value = (source) => call("BOOK.VALUE", AS_OF, source, MARKET);
    const jobs = [
      ["5,000 swaps from CSV", (n) => value(file("book.csv", csv(swaps(5000 * n))))],
      ["5,000 swaps from xlsx", (n) => value(file("book.xlsx", xlsx([{ name: "A", rows: swaps(5000 * n) }])))],
      [
        "VaR on 5,000 days of 20 prices",
        (n) => call("VAR.PRICES", file("px.csv", csv(history(5000 * n))), "P7", 1e6, 0.99),
      ],
      [
        "VaR on 50,000 results",
        (n) =>
          call(
            "VAR.HISTORICAL",
            Array.from({ length: 5e4 * n }, (_, i) => Math.sin(i + 1)),
            0.99,
          ),
      ],
      ["CVA on 100 dates", (n) => call("CVA", AS_OF, swaps(100), MARKET, null, `paths=4096; grid=${110 / n}D`)],
    ];
    for (const [title, job] of jobs) {
      const [usual, tenfold] = [1, 10].map((n) => keelProcess(job(n)));
      report(`${title}: time`, tenfold.seconds / usual.seconds, "x", { atMost: 12 });
      report(`${title}: peak memory`, tenfold.megabytes / usual.megabytes, "x", { atMost: 10 });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
