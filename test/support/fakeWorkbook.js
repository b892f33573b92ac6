// Answers the batches of office.js from sheets held in memory. Anything that it does not know is an error.
import { toCol } from "@borgar/fx";
import { areaOf, FakeSheets } from "./fakeSheets";

const ACTIONS = { 1: "instantiate", 2: "query", 3: "method", 4: "set", 5: "trace" };
const PATHS = { 1: "global", 2: "new", 3: "method", 4: "property", 5: "indexer", 6: "reference" };

function unknown(name) {
  throw new Error(`The simulated host has no ${name}.`);
}

/** What Excel makes of an entry: an apostrophe marks text, and is not kept. */
function interpret(entry) {
  if (typeof entry !== "string") return entry;
  if (entry.startsWith("'")) return entry.slice(1);
  return /^[=+-]/.test(entry) ? { formula: entry } : entry;
}

/** An object that only keeps what is set on it. */
function recorder(parts = {}) {
  const object = { ...parts, set: (name, value) => void (object[name] = value) };
  return object;
}

/** An object that answers for its properties, each of which is a function. */
function described(properties, parts = {}) {
  const describe = (selected) => {
    const names = Object.keys(properties).filter((key) =>
      selected.some((each) => each.toLowerCase() === key.toLowerCase()),
    );
    return Object.fromEntries(names.map((key) => [key, properties[key]()]));
  };
  return { ...parts, describe };
}

export class FakeWorkbook extends FakeSheets {
  selected = ["Sheet1", 0, 0, 1, 1];
  settings = new Map();
  /** Ranges, as `selected` is, by name. */
  names = new Map();
  tables = new Map();
  uses1904 = false;
  charts = [];
  dropDowns = [];
  /** Throws to make an action fail. */
  onAction = () => {};
  /** The methods that custom functions call on their host. */
  runtime = {};
  #references = [];

  execute({ Actions, ObjectPaths }) {
    const made = new Map();
    const resolve = (id) => {
      if (!made.has(id)) made.set(id, this.#follow(ObjectPaths[id], resolve));
      return made.get(id);
    };
    const [Results, TraceIds] = [[], []];
    try {
      for (const { Id, ActionType, Name, ObjectPathId, ArgumentInfo, QueryInfo } of Actions) {
        if (ACTIONS[ActionType] === "trace") {
          TraceIds.push(Id);
          Results.push({ ActionId: Id, Value: null });
          continue;
        }
        const [target, args] = [resolve(ObjectPathId), ArgumentInfo?.Arguments ?? []];
        this.onAction(Name, args);
        const referenced = ArgumentInfo?.ReferencedObjectPathIds;
        const act = {
          instantiate: () => target && (target.Name ? { Name: target.Name } : {}),
          query: () => target && target.describe(QueryInfo.Select),
          method: () =>
            target &&
            (this.runtime[Name] ?? target[Name] ?? unknown(Name))(
              ...args.map((arg, i) => (referenced?.[i] ? resolve(arg) : arg)),
            ),
          set: () => target.set(Name, args[0]),
        }[ACTIONS[ActionType]];
        Results.push({ ActionId: Id, Value: act() ?? null });
      }
    } catch (error) {
      return { Results, Error: { Code: "GeneralException", Message: error.message } };
    }
    return { Results, TraceIds };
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
    const listen = () => {};
    const named = (ranges) => ({
      GetItemOrNullObject: (name) => {
        if (!ranges.has(name)) return null;
        const [sheet, row, column, rows, columns] = ranges.get(name);
        return described(
          { Name: () => name },
          {
            GetRange: () => this.#range(sheet, row, column, rows, columns),
            GetDataBodyRange: () => this.#range(sheet, row + 1, column, rows - 1, columns),
          },
        );
      },
    });
    return {
      Worksheets: {
        GetItem,
        Add,
        GetActiveWorksheet: () => GetItem(this.selected[0]),
        describe: () => ({ _Items: [...this.sheets.keys()].map((Name) => ({ Name, Id: Name })) }),
        _RegisterDataChangedEvent: listen,
        _RegisterSelectionChangedEvent: listen,
        _RegisterCalculatedEvent: listen,
      },
      Names: named(this.names),
      Tables: named(this.tables),
      Settings: {
        Add: (name, value) => (this.settings.set(name, value), {}),
        GetItemOrNullObject: (name) =>
          this.settings.has(name) ? described({ Value: () => this.settings.get(name) }) : null,
      },
      Functions: {
        Date: (year, month, day) =>
          described(
            { Value: () => Date.UTC(year, month - 1, day) / 86_400_000 + 25_569 - (this.uses1904 ? 1462 : 0) },
            { _KeepReference: () => null },
          ),
      },
      GetSelectedRange: () => this.#range(...this.selected),
      GetActiveCell: () => this.#range(...this.selected.slice(0, 3), 1, 1),
      _GetObjectByReferenceId: (id) => this.#references[Number(id)],
      _RemoveReference() {},
      Application: this.runtime,
    };
  }

  #sheet(Name) {
    return described(
      { Name: () => Name },
      {
        Name,
        Activate() {},
        Delete: () => void this.sheets.delete(Name),
        GetRangeByIndexes: (...area) => this.#range(Name, ...area),
        GetRange: (address) => this.#range(Name, ...areaOf(address)),
        Charts: { Add: (type, source) => this.#chart(Name, type, source) },
      },
    );
  }

  /** Its series are the columns of `source`. */
  #chart(sheet, type, source) {
    const [names, ...rows] = source.read();
    const series = names.map((name, j) => {
      const one = recorder({
        name,
        y: rows.map((row) => row[j]),
        SetXAxisValues: (x) => void (one.x = x.read().flat()),
      });
      return one;
    });
    const parts = { Title: recorder(), Legend: recorder(), Axes: { CategoryAxis: recorder() } };
    const Id = String(this.#references.length);
    const chart = recorder({ sheet, type, series, ...parts, Series: { GetItemAt: (j) => series[j] }, Id });
    this.#references.push(chart);
    this.charts.push(chart);
    return chart;
  }

  #range(sheet, row, column, rows, columns) {
    const cells = this.sheets.get(sheet);
    const read = () => this.values(sheet, row, column, rows, columns);
    const name = (i, j) => `${toCol(j)}${i + 1}`;
    const { describe } = described({
      Address: () =>
        `'${sheet}'!${name(row, column)}${rows * columns > 1 ? `:${name(row + rows - 1, column + columns - 1)}` : ""}`,
      CellCount: () => rows * columns,
      RowIndex: () => row,
      ColumnIndex: () => column,
      RowCount: () => rows,
      ColumnCount: () => columns,
      Values: read,
      Formulas: () => read().map((line, i) => line.map((value, j) => cells[row + i]?.[column + j]?.formula ?? value)),
    });
    const checkSize = (height, width) => {
      if (height !== rows || width !== columns) throw new Error("The array does not match the range.");
    };
    const range = {
      read,
      Format: recorder({ Font: recorder(), Fill: recorder() }),
      DataValidation: {
        set: (property, { list }) => {
          if (property !== "Rule") return;
          if (list.source.length > 255) throw new Error("A list has at most 255 characters.");
          this.dropDowns.push({ sheet, row, column, rows, choices: list.source.split(",") });
        },
      },
      Select: () => void (this.selected = [sheet, row, column, rows, columns]),
      _KeepReference: () => null,
      // office.js writes a large array in parts, with these three.
      _ValidateArraySize: checkSize,
      GetRow: (i) => this.#range(sheet, row + i, column, 1, columns),
      GetBoundingRect: (last) => this.#range(sheet, row, column, last.row - row + 1, columns),
      row,
      GetSurroundingRegion: () => this.#range(sheet, 0, 0, ...this.extent(sheet)),
      GetUsedRangeOrNullObject: () => {
        const [height, width] = this.extent(sheet);
        if (height <= row || width <= column) return null;
        return this.#range(sheet, row, column, Math.min(rows, height - row), Math.min(columns, width - column));
      },
      GetSpillParentOrNullObject: () => {
        const parent = this.parentOf(sheet, row, column);
        return parent ? this.#range(sheet, ...parent, 1, 1) : null;
      },
      GetSpillingToRangeOrNullObject: () => {
        const size = this.spillOf(sheet, row, column);
        return size ? this.#range(sheet, row, column, ...size) : null;
      },
      describe: (selected) => ({ _ReferenceId: String(this.#references.push(range) - 1), ...describe(selected) }),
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
