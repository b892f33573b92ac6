import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { UnavailableError } from "../errors";
import { readFile, type FileSettings } from "../files/readFile";
import type { Range } from "../tables/cells";
import { LIMITS } from "../tables/limits";

/** A CSV file, or a sheet of an xlsx workbook, as a range. */
export async function readTableFile(path: string, settings?: FileSettings): Promise<Range> {
  let bytes: Uint8Array;
  try {
    // One byte past the limit is enough to refuse it, and a pipe has no size to ask for.
    bytes = await buffer(createReadStream(path, { end: LIMITS.fileBytes, highWaterMark: 2 ** 20 }));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === "ENOENT" ? "there is no such file" : code === "EISDIR" ? "it is a folder" : undefined;
    throw new UnavailableError(`${path}: ${reason ?? `it cannot be read (${code ?? "unknown"})`}.`);
  }
  return (await readFile(bytes, path, settings)).rows;
}
