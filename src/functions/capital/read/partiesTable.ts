/** What the capital rules need to know of counterparties and reference names, beyond their spreads. */
import type { CreditName } from "../../../capital/factorMarket";
import { readText, type CellRange, type Reading } from "../../../cells/cells";
import { isNearMiss } from "../../../cells/choices";
import type { Fields } from "../../../cells/fields";
import { at, InputError, UnavailableError, type Source } from "../../../errors";
import { nameKey } from "../../../names";
import { hasNoRows, qualityIn, readRows, readSectorOrIndex, required } from "./codes";

// prettier-ignore
const COLUMNS = [
  "name", "counterparty", "sector", "quality", "rating", "group", "region", "proxyFor", "riskWeight", "pd", "solvencyRatio",
] as const;

export type PartyFields = Fields<(typeof COLUMNS)[number]>;

/** A row is read only as far as a calculation needs it. */
export class Parties {
  private readonly rows = new Map<string, { name: string; source: Source; fields: PartyFields }>();

  constructor(range: CellRange | undefined, reading: Reading) {
    if (!range || hasNoRows(range, "name", "counterparty")) return;
    readRows(
      range,
      { name: "parties", required: [], optional: COLUMNS },
      reading,
      ["name", "counterparty"],
      (fields, source) => {
        const name = fields.optional("counterparty", readText) ?? fields.required("name", readText);
        if (this.rows.has(nameKey(name))) throw new InputError("that name has another row too. Keep one.");
        this.rows.set(nameKey(name), {
          name,
          source: { label: `${source.label} (${name})`, locate: source.locate },
          fields,
        });
      },
    );
  }

  has(name: string): boolean {
    return this.rows.has(nameKey(name));
  }

  read<T>(name: string, reader: (fields: PartyFields) => T): T {
    const row = this.rows.get(nameKey(name));
    if (row) return at(row.source, () => reader(row.fields));
    const slip = [...this.rows.values()].find((other) => isNearMiss(other.name, name));
    throw new UnavailableError(
      `parties has no row for ${name}. ${slip ? `Is it ${slip.name}?` : "Add one, with its name, sector and rating."}`,
    );
  }

  creditName(name: string): CreditName {
    return this.read(name, (fields) => ({
      bucket: fields.required("sector", readSectorOrIndex),
      party: {
        name,
        group: fields.optional("group", readText) ?? name,
        quality: required(qualityIn(fields), "it has no quality or rating. Give one."),
      },
    }));
  }
}
