import { readFile } from "node:fs/promises";
import { at, InputError, UnavailableError } from "../errors";
import type { Range } from "../tables/cells";
import { fromUnixTime } from "../time/day";
import { parseCsv } from "./csv";

/** A CSV file, or the first sheet of an xlsx workbook, as a range. The content tells which, not the name. */
export async function readTableFile(path: string): Promise<Range> {
  const bytes = await readFile(path).catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    throw new UnavailableError(
      `${path}: ${code === "ENOENT" ? "there is no such file" : `it cannot be read (${code ?? "unknown"})`}.`,
    );
  });
  const isZip = bytes.subarray(0, 4).toString("latin1") === "PK\x03\x04";
  return isZip ? readWorkbook(path, bytes) : at(path, () => parseCsv(bytes));
}

async function readWorkbook(path: string, bytes: Buffer): Promise<Range> {
  const { readSheet } = await import(/* webpackChunkName: "xlsx" */ "read-excel-file/node");
  const rows = await readSheet(bytes).catch(() => {
    throw new InputError(`${path}: it is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV.`);
  });
  return rows.map((row) => row.map((cell) => (cell instanceof Date ? fromUnixTime(cell.getTime()) : cell)));
}
