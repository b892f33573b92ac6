// Answers the batches of office.js from sheets held in memory. Anything that it does not know is an error.
const ACTIONS = { 1: "instantiate", 2: "query", 3: "method", 4: "set" };
const PATHS = { 1: "global", 2: "new", 3: "method", 4: "property", 5: "indexer", 6: "reference" };

const columnNumber = (letters) =>
  [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0) - 1;

function unknown(name) {
  throw new Error(`The simulated host has no ${name}.`);
}

/** What Excel makes of an entry: an apostrophe marks text, and is not kept. */
function interpret(entry) {
  if (typeof entry !== "string") return entry;
  if (entry.startsWith("'")) return entry.slice(1);
  return /^[=+-]/.test(entry) ? { formula: entry } : entry;
}

export class FakeWorkbook {
  /** Rows of cells, by sheet name. */
  sheets = new Map([["Sheet1", []]]);
  selected = ["Sheet1", 0, 0, 1, 1];
  /** Throws to make an action fail. */
  onAction = () => {};
  #references = [];

  /** `runtime` has the methods that custom functions call on their host. */
  constructor(runtime) {
    this.runtime = runtime;
  }

  execute({ Actions, ObjectPaths }) {
    const made = new Map();
    const resolve = (id) => {
      if (!made.has(id)) made.set(id, this.#follow(ObjectPaths[id], resolve));
      return made.get(id);
    };
    const Results = [];
    try {
      for (const { Id, ActionType, Name, ObjectPathId, ArgumentInfo, QueryInfo } of Actions) {
        const [target, args] = [resolve(ObjectPathId), ArgumentInfo?.Arguments ?? []];
        this.onAction(Name, args);
        const act = {
          instantiate: () => target && (target.Name ? { Name: target.Name } : {}),
          query: () => target && target.describe(QueryInfo.Select),
          method: () => (this.runtime[Name] ?? target[Name] ?? unknown(Name))(...args),
          set: () => target.set(Name, args[0]),
        }[ACTIONS[ActionType]];
        Results.push({ ActionId: Id, Value: act() ?? null });
      }
    } catch (error) {
      return { Results, Error: { Code: "GeneralException", Message: error.message } };
    }
    return { Results };
  }

  #follow({ ObjectPathType, Name, ParentObjectPathId, ArgumentInfo }, resolve) {
    const args = (ArgumentInfo?.Arguments ?? []).map((arg, i) =>
      ArgumentInfo.ReferencedObjectPathIds?.[i] ? resolve(arg) : arg,
    );
    switch (PATHS[ObjectPathType]) {
      case "global":
        return this.#workbook();
      case "new":
        return this.runtime;
      case "reference":
        return this.#references[Number(Name)];
      case "property":
        return resolve(ParentObjectPathId)[Name];
      case "indexer":
        return resolve(ParentObjectPathId).GetItem(...args);
      default:
        return (resolve(ParentObjectPathId)[Name] ?? unknown(Name))(...args);
    }
  }

  #workbook() {
    const GetItem = (name) => {
      if (!this.sheets.has(name)) throw new Error("The requested resource doesn't exist.");
      return this.#sheet(name);
    };
    const Add = (name) => {
      if (this.sheets.has(name)) throw new Error("A resource with the same name or identifier already exists.");
      this.sheets.set(name, []);
      return GetItem(name);
    };
    return {
      Worksheets: {
        GetItem,
        Add,
        describe: () => ({ _Items: [...this.sheets.keys()].map((Name) => ({ Name, Id: Name })) }),
      },
      GetSelectedRange: () => this.#range(...this.selected),
      _GetObjectByReferenceId: (id) => this.#references[Number(id)],
      _RemoveReference() {},
      Application: this.runtime,
    };
  }

  #sheet(Name) {
    return {
      Name,
      Activate: () => void (this.active = Name),
      Delete: () => void this.sheets.delete(Name),
      GetRangeByIndexes: (...area) => this.#range(Name, ...area),
      GetRange: (address) => {
        const [, left, top = 1, right = left, bottom = address.includes(":") ? 1_048_576 : top] =
          /^([A-Z]+)(\d+)?(?::([A-Z]+)(\d+)?)?$/.exec(address);
        return this.#range(
          Name,
          top - 1,
          columnNumber(left),
          bottom - top + 1,
          columnNumber(right) - columnNumber(left) + 1,
        );
      },
    };
  }

  #range(sheet, row, column, rows, columns) {
    const cells = this.sheets.get(sheet);
    const style = { set() {} };
    const name = (i, j) => `${String.fromCharCode(65 + j)}${i + 1}`;
    const used = (width = columns) =>
      Math.min(width, Math.max(0, ...[...cells].map((line) => line?.length ?? 0)) - column);
    const properties = {
      Address: () =>
        `'${sheet}'!${name(row, column)}${rows * columns > 1 ? `:${name(row + rows - 1, column + columns - 1)}` : ""}`,
      CellCount: () => rows * columns,
      RowIndex: () => row,
      ColumnIndex: () => column,
      RowCount: () => rows,
      ColumnCount: () => columns,
      Values: () =>
        Array.from({ length: rows }, (_, i) =>
          Array.from({ length: columns }, (_, j) => cells[row + i]?.[column + j] ?? ""),
        ),
    };
    const checkSize = (height, width) => {
      if (height !== rows || width !== columns) throw new Error("The array does not match the range.");
    };
    const range = {
      Format: { ...style, Font: style, Fill: style },
      _KeepReference: () => null,
      // office.js writes a large array in parts, with these three.
      _ValidateArraySize: checkSize,
      GetRow: (i) => this.#range(sheet, row + i, column, 1, columns),
      GetBoundingRect: (last) => this.#range(sheet, row, column, last.row - row + 1, columns),
      row,
      GetSurroundingRegion: () => this.#range(sheet, 0, 0, cells.length, cells[0].length),
      GetUsedRangeOrNullObject: () =>
        cells.length > row ? this.#range(sheet, row, column, Math.min(rows, cells.length - row), used()) : null,
      describe: (selected) => {
        const names = Object.keys(properties).filter((key) =>
          selected.some((each) => each.toLowerCase() === key.toLowerCase()),
        );
        return {
          _ReferenceId: String(this.#references.push(range) - 1),
          ...Object.fromEntries(names.map((key) => [key, properties[key]()])),
        };
      },
      set(property, matrix) {
        if (property === "NumberFormat") return;
        for (const line of matrix) checkSize(matrix.length, line.length);
        matrix.forEach((line, i) =>
          line.forEach((entry, j) => entry !== null && ((cells[row + i] ??= [])[column + j] = interpret(entry))),
        );
      },
    };
    return range;
  }
}
