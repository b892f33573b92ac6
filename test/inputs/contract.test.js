// What is released keeps working. `node test/fixtures/contract.mjs` adds what is new to the stored contract.
import { expect, it } from "vitest";
import { fixture } from "../support/keel";
import { breaches, contractOf, FUNCTIONS } from "./contract";

const stored = fixture("stored/contract");

it.each(Object.keys(stored))("%s keeps its arguments, options and results", async (id) => {
  const worksheetFunction = FUNCTIONS.find((each) => each.id === id);
  expect(worksheetFunction, `${id} is gone`).toBeDefined();
  expect(breaches(stored[id], await contractOf(worksheetFunction))).toEqual([]);
});

it("has every function in the stored contract", () => {
  const missing = FUNCTIONS.map(({ id }) => id).filter((id) => !(id in stored));
  expect(missing, "Run node test/fixtures/contract.mjs").toEqual([]);
});

it("counts a loss, a move or a new required argument as a breach, and an addition as none", () => {
  const before = { arguments: ["a", "[b]"], options: ["x", "y"], columns: ["id", "pv"] };
  expect(
    breaches(before, { arguments: ["[a]", "[b]", "[c]"], options: ["y", "z", "x"], columns: ["id", "pv", "z"] }),
  ).toEqual([]);
  expect(breaches(before, { arguments: ["a", "b", "c"], options: ["x"], columns: ["pv", "id"] })).toHaveLength(5);
});
