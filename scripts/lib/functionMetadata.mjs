import { fromRoot } from "./project.mjs";

/** The modules that declare worksheet functions, in the order of the reference page. */
// prettier-ignore
export const FUNCTION_FILES = [
  "dates", "curves", "swaps", "floatingSwaps", "swaptions", "caps", "bonds", "fx",
  "fxVolatility", "crossCurrency", "credit", "book", "xva", "xvaAnalysis", "valueAtRisk",
].map(
  (name) => fromRoot(`src/functions/${name}.ts`),
);

export function referencePage({ functions }) {
  const sections = functions.map(({ id, description, parameters }) => {
    const label = ({ name, optional }) => (optional ? `[${name}]` : name);
    return [
      `## ${id}`,
      `\`=KEEL.${id}(${parameters.map(label).join(", ")})\``,
      description,
      [
        "| Argument | Meaning |",
        "|---|---|",
        ...parameters.map((each) => `| \`${each.name}\` | ${each.description} |`),
      ].join("\n"),
    ].join("\n\n");
  });
  const introduction =
    "Generated from the functions' JSDoc by `npm run generate`. [Tables and options](tables.md) describes the inputs and the " +
    "columns of the results, and [Conventions](conventions.md) what each function assumes.";
  return `${["# Functions", introduction, ...sections].join("\n\n")}\n`;
}
