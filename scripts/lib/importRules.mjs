// ESLint rules on what may import what. They go by resolved paths, and count imports of types too.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";
import { fromRoot } from "./project.mjs";

/** A folder of src may import only from those before it. The files at the top of src come before them all. */
// prettier-ignore
const LAYERS = [
  "kernel", "math", "time", "market", "products", "models", "pricers", "book", "risk", "exposure", "xva", "capital",
  "cells", "jobs", "sample", "functions",
];
/** So too for the areas of src/functions. */
const AREAS = ["market", "pricing", "structured", "models", "book", "xva", "risk", "capital", "statistics"];
/** Each host, with the other hosts that it may import from. */
const HOSTS = { taskpane: [], excel: ["taskpane"], playground: ["taskpane"], cli: [], "index.ts": ["cli"] };

const SOURCE = fromRoot("src");
const partsOf = (file) => relative(SOURCE, file).split(sep);

function resolved(importer, specifier) {
  if (!specifier.startsWith(".")) return undefined;
  const base = join(dirname(importer), specifier);
  return [`${base}.ts`, `${base}.tsx`, join(base, "index.ts")].find(existsSync);
}

/** Why one file may not import another, if it may not. */
function breachOf(importer, imported, isOfTypes) {
  const [folder, area] = partsOf(importer);
  const [otherFolder, otherArea, otherName] = partsOf(imported);
  if (otherFolder in HOSTS) {
    const isAllowed = folder === otherFolder || HOSTS[folder]?.includes(otherFolder);
    return isAllowed ? undefined : `${folder} may not import from the host ${otherFolder}.`;
  }
  if (!(folder in HOSTS) && LAYERS.indexOf(otherFolder) > LAYERS.indexOf(folder))
    return `${folder} may not import from ${otherFolder}, which is a later layer.`;
  if (otherFolder !== "functions") return undefined;
  if (folder === "functions" && AREAS.includes(area) && AREAS.indexOf(otherArea) > AREAS.indexOf(area))
    return `The area ${area} may not import from ${otherArea}, which is a later one.`;
  if (otherName?.startsWith("worker") && !isOfTypes && area !== "registry.ts")
    return "Only the registry imports a worker module for its values, so that areas load on demand.";
  return undefined;
}

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, "utf8"));
    importsByFile.set(
      file,
      importedFiles.flatMap(({ fileName }) => resolved(file, fileName) ?? []),
    );
  }
  return importsByFile.get(file);
}

/** The files by which `from` comes to import `to`, if it does. */
function routeBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const route = routeBetween(next, to, seen);
    if (route) return [from, ...route];
  }
  return undefined;
}

function cycleOf(importer, imported) {
  const route = routeBetween(imported, importer);
  return route && `This import closes a cycle: ${route.map((file) => partsOf(file).join("/")).join(", ")}.`;
}

/** A rule that reports whatever `problemOf` says of an import. */
function importRule(problemOf) {
  const create = (context) => {
    const check = (node) => {
      const imported = node.source?.value && resolved(context.filename, node.source.value);
      const message = imported && problemOf(context.filename, imported, node.importKind === "type");
      if (message) context.report({ node, message });
    };
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
  };
  return { meta: { type: "problem", schema: [] }, create };
}

export const importRules = { layers: importRule(breachOf), "no-cycle": importRule(cycleOf) };
