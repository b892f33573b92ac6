import { keel, records, summary } from "../support/keel";
import { expect } from "vitest";

/** A table from objects, with a column for every key that any has. */
export function table(rows) {
  const header = [...new Set(rows.flatMap(Object.keys))];
  return [header, ...rows.map((row) => header.map((name) => row[name] ?? null))];
}

export const figures = async (id, ...args) => summary(await keel(id, ...args));
export const rowsOf = async (id, ...args) => records(await keel(id, ...args));

/** To a relative tolerance, or to a millionth if the expected value is zero. */
export function expectClose(actual, expected, tolerance = 1e-9, label = "") {
  const allowed = expected === 0 ? 1e-6 : tolerance * Math.abs(expected);
  expect(Math.abs(actual - expected), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(allowed);
}

export function expectFigures(actual, expected, tolerance) {
  for (const [key, value] of Object.entries(expected)) expectClose(actual[key], value, tolerance, key);
}

export const duration = (start, end) => (Math.exp(-0.05 * start) - Math.exp(-0.05 * end)) / 0.05;
