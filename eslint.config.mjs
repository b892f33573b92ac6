import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { namedSubject } from "./scripts/lib/commentRules.mjs";
import { importRules } from "./scripts/lib/importRules.mjs";

const DENSE_STATEMENTS = [
  {
    selector: "VariableDeclarator[id.type='ArrayPattern'][init.type='ArrayExpression']",
    message: "Declare one variable to a statement.",
  },
  {
    selector: ":not(ExpressionStatement, ForStatement, ForStatement > SequenceExpression) > AssignmentExpression",
    message: "Give an assignment a statement of its own.",
  },
];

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
    plugins: { keel: { rules: { ...importRules, "named-subject": namedSubject } } },
    rules: {
      "one-var": ["error", "never"],
      "no-nested-ternary": "error",
      "no-sequences": ["error", { allowInParentheses: false }],
      "no-restricted-syntax": ["error", ...DENSE_STATEMENTS],
      "keel/layers": "error",
      "keel/no-cycle": "error",
      "keel/named-subject": "error",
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
);
