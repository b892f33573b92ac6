import { readFileSync } from "node:fs";
import { fromRoot } from "./project.mjs";

/** The folders of src/functions. */
const AREAS = ["pricing", "structured", "book", "xva", "risk", "capital", "models", "statistics"];

/** The modules that declare worksheet functions: those that an area's index exports. */
export const FUNCTION_FILES = AREAS.flatMap((area) =>
  [...readFileSync(fromRoot(`src/functions/${area}/index.ts`), "utf8").matchAll(/from "\.\/(\w+)"/g)].map(([, name]) =>
    fromRoot(`src/functions/${area}/${name}.ts`),
  ),
);
