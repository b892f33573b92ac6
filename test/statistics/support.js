import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expectWithin } from "../support/keel";

export const reference = (name) =>
  JSON.parse(readFileSync(join(import.meta.dirname, `../fixtures/statistics/${name}.json`), "utf8"));

/** Numbers that are about to underflow have no relative precision. */
export function expectRelative(actual, expected, tolerance, label = "") {
  expectWithin(actual, expected, tolerance * Math.abs(expected) + 1e-290, label);
}
