import { DEFAULTS } from "../../functions/book/read/bookOptions";
import { SAMPLE_AGREEMENTS, SAMPLE_DATE, SAMPLE_PROPOSED, SAMPLE_SELF, SAMPLE_TRADES } from "../../sample/sampleBook";
import { SAMPLE_MARKET } from "../../sample/sampleMarket";
import { METHODS } from "../../xva/methods";
import { BOOK_ROOM, field, MARKET_ROOM, pick, result, runSettings, table, type Page, type Template } from "./template";

const asOf = field("Valuation date", SAMPLE_DATE);
const trades = table("Trades", SAMPLE_TRADES, BOOK_ROOM);
const market = table("Market", SAMPLE_MARKET, MARKET_ROOM);
const agreements = table("Collateral agreements", SAMPLE_AGREEMENTS, { rows: 100, columns: 3 });
const proposed = table("New trades, for the Run tab's incremental CVA", SAMPLE_PROPOSED, { rows: 20 });
const settings = runSettings(
  field("self", SAMPLE_SELF),
  pick("currency", "EUR", "USD", "GBP"),
  pick("method", ...METHODS),
  field("paths", DEFAULTS.paths),
  field("seed", DEFAULTS.seed),
);
const book = [asOf, trades, market, agreements, settings];
const inputs = { asOf, trades, market, agreements, proposed };

function inputPages(prefix: string): Page[] {
  return [
    { name: `${prefix} trades`, title: "Trades", parts: [trades, proposed] },
    { name: `${prefix} market`, title: "Market and collateral", parts: [market, agreements] },
  ];
}

export const CVA_TEMPLATE: Template = {
  title: "Counterparty CVA",
  description: "CVA, DVA and exposure of 57 trades in three currencies, one netting set under collateral.",
  pages: [
    {
      name: "CVA",
      title: "Counterparty CVA",
      // prettier-ignore
      parts: [
        "Settings", asOf, settings, "Result", result("Total CVA", "CVA", ...book),
        result("Totals", "XVA.SUMMARY", ...book), result("Netting sets", "XVA.REPORT", ...book),
      ],
    },
    ...inputPages("CVA"),
    { name: "CVA exposure", title: "Exposure by date", parts: [result("Profile", "XVA.PROFILE", ...book)] },
  ],
  run: { report: "cva", inputs, settings, families: ["xva"] },
};

export const IFRS13_TEMPLATE: Template = {
  title: "IFRS 13 report",
  description: "From risk-free value through CVA and DVA to fair value, with each step for the auditor.",
  pages: [
    {
      name: "IFRS 13",
      title: "IFRS 13 fair value",
      parts: ["Settings", asOf, settings, result("Totals, then steps", "XVA.IFRS13", ...book)],
    },
    ...inputPages("IFRS 13"),
  ],
  run: { report: "ifrs13", inputs, settings, families: ["xva"] },
};
