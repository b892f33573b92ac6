import { describe, expect, it } from "vitest";
import { isFailure } from "../../src/errors";
import { EXAMPLES } from "../../src/examples";
import { evaluate } from "../../src/functions/evaluate";
import metadata from "../../src/functions/functions.json";

describe("the examples of the reference and the pane", () => {
  it("are one for each function", () => {
    expect(EXAMPLES.map(({ fn }) => fn).sort()).toEqual(metadata.functions.map(({ id }) => id).sort());
  });

  it.each(EXAMPLES.map((example) => [example.fn, example]))(
    "%s gives a result without an error",
    async (_, example) => {
      const cells = [await evaluate(example)].flat(2);
      expect(cells.filter(isFailure)).toEqual([]);
      expect(cells.some((cell) => cell !== "")).toBe(true);
    },
  );
});
