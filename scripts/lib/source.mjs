import { createJiti } from "jiti";
import { fromRoot } from "./project.mjs";

const jiti = createJiti(import.meta.url, { fsCache: fromRoot("node_modules/.cache/jiti") });

/** Imports a TypeScript module of src, without a build. */
export function importSource(path) {
  return jiti.import(fromRoot(`src/${path}`));
}
