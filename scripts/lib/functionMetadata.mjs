import { readFileSync } from "node:fs";
import { fromRoot } from "./project.mjs";

/** The folders of src/functions, in the order of the reference page. */
const AREAS = ["pricing", "structured", "book", "xva", "risk", "capital", "models", "statistics"];

/** The modules that declare worksheet functions: those that an area's index exports. */
export const FUNCTION_FILES = AREAS.flatMap((area) =>
  [...readFileSync(fromRoot(`src/functions/${area}/index.ts`), "utf8").matchAll(/from "\.\/(\w+)"/g)].map(([, name]) =>
    fromRoot(`src/functions/${area}/${name}.ts`),
  ),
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
