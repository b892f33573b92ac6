// Sheets in memory, with just enough of a spreadsheet's calculation for the formulas that the pane writes.
import { parse, parseA1Ref, tokenize } from "@borgar/fx";

const isError = (value) => typeof value === "string" && value.startsWith("#");
const key = (sheet, row, column) => `${sheet} ${row} ${column}`;

/** As [row, column, rows, columns]. */
export function areaOf(address) {
  const { top, left, bottom, right } = parseA1Ref(address).range;
  return [top ?? 0, left, (bottom ?? 1_048_575) - (top ?? 0) + 1, right - left + 1];
}

export class FakeSheets {
  /** Rows of cells, by sheet name. A formula is { formula }. */
  sheets = new Map([["Sheet1", []]]);
  /** The result of each formula, and the formula that each spilled cell belongs to. */
  #results = new Map();
  #spilled = new Map();

  /** A cell as it shows. */
  value(sheet, row, column) {
    const entry = this.sheets.get(sheet)[row]?.[column] ?? "";
    const [top, left] = entry.formula ? [row, column] : (this.parentOf(sheet, row, column) ?? []);
    if (top === undefined) return entry;
    return this.#results.get(key(sheet, top, left))?.[row - top][column - left] ?? "#BUSY!";
  }

  values(sheet, row, column, rows, columns) {
    return Array.from({ length: rows }, (_, i) =>
      Array.from({ length: columns }, (_, j) => this.value(sheet, row + i, column + j)),
    );
  }

  parentOf(sheet, row, column) {
    return this.#spilled.get(key(sheet, row, column));
  }

  /** The rows and columns of a formula's result. */
  spillOf(sheet, row, column) {
    const result = this.#results.get(key(sheet, row, column));
    return result && [result.length, result[0].length];
  }

  /** The rows and columns in use, from A1. */
  extent(sheet) {
    let [rows, columns] = [0, 0];
    this.sheets.get(sheet).forEach((line, i) =>
      line.forEach((entry, j) => {
        const [height, width] = this.spillOf(sheet, i, j) ?? [1, 1];
        if (entry !== "" && entry !== null)
          [rows, columns] = [Math.max(rows, i + height), Math.max(columns, j + width)];
      }),
    );
    return [rows, columns];
  }

  shown(sheet) {
    return this.values(sheet, 0, 0, ...this.extent(sheet));
  }

  /** Calculates every formula anew. `call(id, ...args)` gives { value } or { error }. Blanks reach it as 0, as on the desktop. */
  async calculate(call) {
    const pending = new Map();
    [this.#results, this.#spilled] = [new Map(), new Map()];
    const formulasIn = (sheet, row, column, rows, columns) =>
      this.sheets.get(sheet).flatMap((line, i) =>
        line.flatMap((entry, j) => {
          const isInside = i >= row && i < row + rows && j >= column && j < column + columns;
          return isInside && entry?.formula ? [resultAt(sheet, i, j)] : [];
        }),
      );
    const resultAt = (sheet, row, column) => {
      const place = key(sheet, row, column);
      const tree = () => parse(tokenize(this.sheets.get(sheet)[row][column].formula));
      if (!pending.has(place))
        pending.set(
          place,
          evaluate(tree(), sheet).then((result) => this.#spill(sheet, row, column, result)),
        );
      return pending.get(place);
    };
    const evaluate = async (node, home) => {
      if (node.type === "Literal") return [[node.value]];
      const reference = node.operator === "#" ? node.arguments[0] : node;
      if (reference.type === "ReferenceIdentifier") {
        const [sheet, area] = [parseA1Ref(reference.value).context[0] ?? home, areaOf(reference.value)];
        if (!this.sheets.has(sheet)) return [["#REF!"]];
        const results = await Promise.all(formulasIn(sheet, ...area));
        if (node !== reference) return results[0];
        const used = Math.max(this.extent(sheet)[0], 1);
        return this.values(sheet, ...(area[2] > 100_000 ? area.with(2, used) : area));
      }
      const args = await Promise.all(node.arguments.map((arg) => arg && evaluate(arg, home)));
      const [a, b, c] = args.map((arg) => arg?.[0][0]);
      const name = node.operator ?? node.callee.name;
      if (name === "IFERROR") return [[isError(a) ? b : a]];
      if (name === "COUNTA") return [[args[0].flat().filter((cell) => cell !== "").length]];
      if (name === "COUNTIF") return [[args[0].flat().filter((cell) => cell === b).length]];
      const error = args.flat(2).find(isError);
      if (error) return [[error]];
      if (!name.startsWith("KEEL.")) return [[{ "=": () => a === b, ">": () => a > b, IF: () => (a ? b : c) }[name]()]];
      const passed = args.map((arg) => arg?.map((line) => line.map((cell) => (cell === "" ? 0 : cell))));
      const outcome = await call(name.slice(5), ...passed.map((arg) => (arg?.flat().length === 1 ? arg[0][0] : arg)));
      const cells = Array.isArray(outcome.value) ? outcome.value : [[outcome.value ?? outcome.error]];
      return cells.map((line) => line.map((cell) => (typeof cell === "object" ? "#VALUE!" : cell)));
    };
    await Promise.all([...this.sheets.keys()].flatMap((sheet) => formulasIn(sheet, 0, 0, Infinity, Infinity)));
  }

  #spill(sheet, row, column, result) {
    const covered = result.flatMap((line, i) => line.map((_, j) => [row + i, column + j])).slice(1);
    const isBlocked = covered.some(
      ([i, j]) => (this.sheets.get(sheet)[i]?.[j] ?? "") !== "" || this.parentOf(sheet, i, j),
    );
    if (!isBlocked) for (const [i, j] of covered) this.#spilled.set(key(sheet, i, j), [row, column]);
    this.#results.set(key(sheet, row, column), isBlocked ? [["#SPILL!"]] : result);
    return this.#results.get(key(sheet, row, column));
  }
}
