/** The sample: illustrative inputs, and live formulas for each family of functions. */
import { NormalStream } from "../math/random";
import { SAMPLE_AGREEMENTS, SAMPLE_DATE, SAMPLE_PROPOSED, SAMPLE_SELF, SAMPLE_TRADES } from "../tables/book/sampleBook";
import { SAMPLE_MARKET } from "../tables/book/sampleMarket";
import { addBusinessDays, makeCalendar } from "../time/calendar";
import { areaName, cellName, onSheet, unusedNames } from "./addresses";
import { FORMATS, LOOKS, SheetBuilder } from "./sheetBuilder";
import type { Area, NewSheet, Workbook } from "./workbook";

const { amount, date, rate, factor } = FORMATS;
const ILLUSTRATIVE = "Illustrative data: every quote, trade and name is made up.";
/** Tables start under a title, a note and a blank row. */
const TOP = 3;

export interface Sample {
  readonly sheets: readonly NewSheet[];
  /** What the pane's fields should hold to run it. */
  readonly fields: Readonly<Record<"asOf" | "trades" | "market" | "agreements" | "proposed" | "self", string>>;
}

/** The addresses that formulas on other sheets refer to. */
type References = Readonly<
  Record<"asOf" | "trades" | "market" | "agreements" | "history" | "pnl" | "estr" | "euribor" | "credit", string>
>;

function titled(name: string, title: string, note: string, widths: readonly number[]): SheetBuilder {
  const sheet = new SheetBuilder(name, widths);
  sheet.put(0, 0, title, LOOKS.title);
  sheet.put(1, 0, note, LOOKS.note);
  return sheet;
}

const address = (sheet: NewSheet, area: Area): string => onSheet(sheet.name, areaName(area));

export function sampleWorkbook(existing: readonly string[], host: Pick<Workbook, "hasSpillReferences">): Sample {
  const names = unusedNames(["Keel", "Keel Trades", "Keel Market", "Keel Curves", "Keel History"], existing);
  const start = titled(
    names[0],
    "Keel sample",
    `${ILLUSTRATIVE} Blue cells are inputs.`,
    [190, 120, 40, 150, 110, 110, 110],
  );
  start.put(TOP, 0, "Valuation date", { bold: true });
  const asOf = address(start, start.put(TOP, 1, SAMPLE_DATE, { ...LOOKS.input, numberFormat: date }));

  const marketSheet = titled(names[2], "Market", ILLUSTRATIVE, [155, 110, 80, 90, 30, 130, 90, 110, 70, 80, 80]);
  const marketArea = marketSheet.block(TOP, 0, SAMPLE_MARKET);
  marketSheet.tableLook(marketArea, [undefined, undefined, undefined, rate]);
  SAMPLE_MARKET.forEach(([, instrument], i) => {
    if (["spot", "points", "correlation"].includes(String(instrument)))
      marketSheet.style({ row: TOP + i, column: 3, rows: 1, columns: 1 }, { numberFormat: "0.000" });
  });
  const agreementsArea = marketSheet.block(TOP, 5, SAMPLE_AGREEMENTS);
  marketSheet.tableLook(agreementsArea, [undefined, amount, amount, amount, amount, amount]);
  const agreements = address(marketSheet, agreementsArea);
  const market = address(marketSheet, marketArea);

  const tradesSheet = titled(
    names[1],
    "Trades",
    ILLUSTRATIVE,
    [70, 75, 125, 135, 70, 100, 75, 90, 50, 70, 85, 75, 85, 30, 70, 100, 70, 100, 125, 125, 125, 170, 200, 75],
  );
  const tradesArea = tradesSheet.block(TOP, 0, SAMPLE_TRADES);
  const proposedArea = tradesSheet.block(TOP + tradesArea.rows + 3, 0, SAMPLE_PROPOSED);
  tradesSheet.put(proposedArea.row - 2, 0, "A proposed trade, for the pane's incremental CVA", LOOKS.heading);
  for (const area of [tradesArea, proposedArea])
    tradesSheet.tableLook(area, [...Array<undefined>(5), amount, "0.0000", date, date, rate]);
  const trades = address(tradesSheet, tradesArea);
  const values = tradesSheet.put(TOP, tradesArea.columns + 1, {
    formula: `=KEEL.BOOK.VALUE(${asOf},${trades},${market})`,
  });
  tradesSheet.tableLook({ ...values, rows: tradesArea.rows, columns: 10 }, [undefined, amount, undefined, amount]);

  // The euro curves' quotes are the first rows of the market.
  const euroRows = 1 + SAMPLE_MARKET.filter(([name]) => String(name).startsWith("EUR-")).length;
  const quotes = address(marketSheet, { ...marketArea, rows: euroRows });
  const { sheet: curvesSheet, ...curves } = curveSheet(names[3], asOf, quotes, host.hasSpillReferences);
  const { sheet: historySheet, ...series } = priceSheet(names[4]);
  addCalculators(start, { asOf, trades, market, agreements, ...curves, ...series });
  return {
    sheets: [start, tradesSheet, marketSheet, curvesSheet, historySheet],
    fields: { asOf, trades, market, agreements, proposed: address(tradesSheet, proposedArea), self: SAMPLE_SELF },
  };
}

function curveSheet(
  name: string,
  asOf: string,
  quotes: string,
  spills: boolean,
): { sheet: NewSheet } & Pick<References, "estr" | "euribor" | "credit"> {
  const widths = [130, 130, 75, 90, 80, 75, 30];
  const sheet = titled(name, "Curves", "Each curve is one formula. It spills a table that other formulas take whole.", [
    ...widths,
    ...widths,
    ...widths,
  ]);
  // Without A1#, a range with room to spare does as well, since blank margins are ignored.
  const curve = (row: number, column: number, formula: string, formats: readonly string[]): string => {
    const area = { ...sheet.put(row, column, { formula }), rows: 50, columns: 2 + formats.length };
    sheet.tableLook(area, []);
    formats.forEach((numberFormat, j) =>
      sheet.style({ ...area, column: column + 2 + j, columns: 1 }, { numberFormat, alignRight: true }),
    );
    sheet.style({ row: row + 1, column: column + 1, rows: 1, columns: 1 }, { numberFormat: date });
    return onSheet(name, spills ? `${cellName(row, column)}#` : areaName(area));
  };
  const rateFormats = [rate, date, factor, rate];
  const estr = curve(TOP, 0, `=KEEL.CURVE.BOOTSTRAP(${asOf},"EUR-ESTR",${quotes})`, rateFormats);
  const euribor = curve(TOP, 7, `=KEEL.CURVE.BOOTSTRAP(${asOf},"EUR-EURIBOR-6M",${quotes},${estr})`, rateFormats);

  const spreads = sheet.block(TOP, 14, [["tenor", "quote"], ["1Y", 0.005], ["3Y", 0.0075], ["5Y", 0.01], ["10Y", 0.013]]); // prettier-ignore
  sheet.tableLook(spreads, [undefined, rate]);
  const credit = curve(TOP + 7, 14, `=KEEL.CREDIT.BOOTSTRAP(${estr},${areaName(spreads)},0.4)`, [
    rate,
    date,
    date,
    factor,
    rate,
  ]);
  return { sheet, estr, euribor, credit };
}

function priceSheet(name: string): { sheet: NewSheet } & Pick<References, "history" | "pnl"> {
  const sheet = titled(
    name,
    "History",
    "Illustrative data: a seeded random walk, and the daily P&L of a holding of 1,000,000.",
    [100, 90, 90],
  );
  const calendar = makeCalendar(["TARGET"]);
  const returns = new NormalStream(1).fill(new Float64Array(300)).map((z) => 0.011 * z);
  let price = 100;
  const rows = [...returns].map((change, i) => {
    const previous = price;
    price = Number((previous * (1 + change)).toFixed(2));
    return [
      addBusinessDays(SAMPLE_DATE, i + 1 - returns.length, calendar),
      price,
      Math.round(1e6 * (price / previous - 1)),
    ];
  });
  const area = sheet.block(TOP, 0, [["date", "price", "pnl"], ...rows]);
  sheet.tableLook(area, [date, FORMATS.score, amount]);
  return {
    sheet,
    history: address(sheet, area),
    pnl: address(sheet, { row: TOP + 1, column: 2, rows: rows.length, columns: 1 }),
  };
}

function addCalculators(
  sheet: SheetBuilder,
  { asOf, trades, market, agreements, history, pnl, estr, euribor, credit }: References,
): void {
  let row = TOP;
  const section = (title: string): void => {
    row += 2;
    sheet.style({ ...sheet.put(row, 0, title), columns: 2 }, LOOKS.header);
  };
  const input = (label: string, value: string | number, numberFormat?: string): string => {
    sheet.put(++row, 0, label);
    return areaName(sheet.put(row, 1, value, { ...LOOKS.input, numberFormat, alignRight: true }));
  };
  const output = (label: string, call: string, numberFormat: string): void => {
    sheet.put(++row, 0, label);
    sheet.put(row, 1, { formula: `=KEEL.${call}` }, { numberFormat, bold: true });
  };

  section("Swap against Euribor 6M");
  const [side, notional] = [input("Side", "payer"), input("Notional", 10e6, amount)];
  const [fixedRate, tenor] = [input("Fixed rate", 0.0275, rate), input("Length", "10Y")];
  const swap = `${euribor},${side},${notional},${fixedRate},"spot",${tenor},${estr}`;
  output("Value", `SWAP.MTM(${swap})`, amount);
  output("Par rate", `SWAP.PAR(${euribor},"spot",${tenor},${estr})`, rate);
  output("DV01", `SWAP.DV01(${swap})`, amount);

  section("Swaption on that swap");
  const [expiry, vol] = [input("Expiry", "5Y"), input("Normal volatility", 0.0072, rate)];
  output(
    "Price",
    `SWAPTION.PRICE(${euribor},${side},${notional},${fixedRate},${expiry},${tenor},${vol},${estr})`,
    amount,
  );

  section("EURUSD call, 1 year");
  const [spot, strike, fxVol] = [
    input("Spot", 1.15, "0.0000"),
    input("Strike", 1.18, "0.0000"),
    input("Volatility", 0.08, rate),
  ];
  output("Price, USD per EUR", `FX.GK("call",${spot},${strike},1,0.035,0.02,${fxVol})`, factor);

  section("CDS, 10m bought at 100bp");
  const maturity = input("Maturity", "7Y");
  output("Par spread", `CDS.SPREAD(${credit},${estr},${maturity})`, rate);
  output("Clean value", `CDS.MTM(${credit},${estr},"buyer",10000000,0.01,${maturity})`, amount);

  section("Historical VaR, one day");
  const confidence = input("Confidence", 0.99, "0.0%");
  output("From P&L", `VAR.HISTORICAL(${pnl},${confidence})`, amount);
  output("Expected shortfall", `VAR.ES(${pnl},${confidence})`, amount);
  output("From prices, 250 days", `VAR.PRICES(${history},"price",1000000,${confidence},"window=250")`, amount);

  const summary = { row: TOP + 3, column: 3, rows: 23, columns: 2 };
  sheet.style({ ...sheet.put(TOP + 2, 3, "CVA of the trades"), columns: 2 }, LOOKS.header);
  sheet.put(summary.row, 3, {
    formula: `=KEEL.XVA.SUMMARY(${asOf},${trades},${market},${agreements},"self=${SAMPLE_SELF}")`,
  });
  sheet.style({ ...summary, column: 4, columns: 1 }, { alignRight: true });
  sheet.style({ ...summary, column: 4, columns: 1, rows: 9 }, { numberFormat: amount });
  sheet.style({ row: summary.row + 10, column: 4, columns: 1, rows: 1 }, { numberFormat: date });
}
