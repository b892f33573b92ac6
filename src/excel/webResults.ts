/** Excel on the web takes results in requests of at most 5 MB. A larger one is dropped, and its cells stay on #BUSY!. */
import { formatCount } from "../cells/limits";
import type { Failure } from "../errors";

/** The size is in bytes. The rest of the request is left for the small results that travel with a large one. */
const LARGEST = 4_000_000;
const LARGE = 250_000;
/** The interval is in milliseconds. office.js sends what it has gathered every 200 or 500. */
const BETWEEN_REQUESTS = 1_200;

/** The bytes of the large results that may still share a request, and when the last of them is handed over. */
const latest = { bytes: 0, time: -Infinity };

/** A request is JSON, which travels as a string within JSON. */
function bytesOf(cells: unknown[][]): number {
  return new TextEncoder().encode(JSON.stringify(JSON.stringify(cells))).length;
}

/** The cells, held back if they would make a request too large together with others. */
export function sendable(cells: unknown[][], fail: (failure: Failure) => never): unknown {
  const bytes = bytesOf(cells);
  if (bytes < LARGE) return cells;
  if (bytes > LARGEST) {
    const size = `${formatCount(cells.length)} rows, ${(bytes / 1e6).toFixed(1)} MB`;
    const advice = "Give the function fewer trades or rows at a time, or use desktop Excel or the command line.";
    return fail({ error: "#N/A", message: `The result (${size}) is too large for Excel on the web. ${advice}` });
  }
  const now = performance.now();
  const isAlone = now > latest.time + BETWEEN_REQUESTS;
  const fits = latest.bytes + bytes <= LARGEST;
  latest.time = isAlone || fits ? Math.max(now, latest.time) : latest.time + BETWEEN_REQUESTS;
  latest.bytes = !isAlone && fits ? latest.bytes + bytes : bytes;
  const wait = latest.time - now;
  return wait > 0 ? new Promise((resolve) => setTimeout(resolve, wait, cells)) : cells;
}
