import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** A folder of src may import from those before it. */
const LAYERS = [
  "kernel",
  "math",
  "time",
  "market",
  "products",
  "models",
  "exposure",
  "risk",
  "capital",
  "tables",
  "files",
  "jobs",
  "examples",
  "functions",
];
/** Each host, with the other hosts that it may import from. */
const HOSTS = { taskpane: [], excel: ["taskpane"], playground: ["taskpane"], cli: [] };

function forbidImports(folder, forbidden) {
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: `${folder} may not import from that folder.` },
  ];
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const hosts = Object.keys(HOSTS);

export default defineConfig(
  { ignores: ["dist", "keel-site"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["**/*.{js,mjs,cjs}"], languageOptions: { globals: globals.node } },
  // These pass functions to a page, where they run.
  { files: ["test/hosts/**", "test/support/**", "scripts/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["src/excel/**"],
    rules: { "no-restricted-globals": ["error", "Office", "Excel", "OfficeRuntime", "CustomFunctions"] },
  },
  // AssemblyScript's casts convert between kinds of number, which to TypeScript are all one type.
  { files: ["src/kernel/**"], rules: { "@typescript-eslint/no-unnecessary-type-assertion": "off" } },
  LAYERS.map((layer, i) => forbidImports(layer, [...LAYERS.slice(i + 1), ...hosts])),
  hosts.map((host) =>
    forbidImports(
      host,
      hosts.filter((other) => other !== host && !HOSTS[host].includes(other)),
    ),
  ),
);
