import { createReadStream } from "node:fs";
import type { CellRange } from "../cells/cells";
import { readFile, type FileSettings } from "../cells/files/readFile";
import { LIMITS } from "../cells/limits";
import { UnavailableError } from "../errors";
import type { Notice } from "../notices";

const READ_FAILURES = new Map<unknown, string>([
  ["ENOENT", "there is no such file"],
  ["EISDIR", "it is a folder"],
]);

/** A CSV file, or a sheet of an xlsx workbook, as a range. */
export async function readTableFile(
  path: string,
  settings: FileSettings | undefined,
  onNotices: (notices: readonly Notice[]) => void,
): Promise<CellRange> {
  const chunks: Buffer[] = [];
  try {
    // One byte past the limit is enough to refuse it, and a pipe has no size to ask for.
    for await (const chunk of createReadStream(path, { end: LIMITS.fileBytes, highWaterMark: 2 ** 20 }))
      chunks.push(chunk as Buffer);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = READ_FAILURES.get(code);
    throw new UnavailableError(`${path}: ${reason ?? `it cannot be read (${code ?? "unknown"})`}.`);
  }
  const { rows, doubt } = await readFile(Buffer.concat(chunks.splice(0)), path, settings);
  if (doubt !== undefined) onNotices([{ reason: "assumption", message: `${path}: ${doubt}` }]);
  return rows;
}
