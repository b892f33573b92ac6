// npm test: installs and builds what is missing, then runs the tests. Arguments go to vitest.
import { ensureBuilt, fromRoot, succeeds } from "./lib/project.mjs";

ensureBuilt();
const { ensureBrowser } = await import("./lib/browser.mjs");
ensureBrowser();
process.exitCode = succeeds(process.execPath, [
  fromRoot("node_modules/vitest/vitest.mjs"),
  "run",
  ...process.argv.slice(2),
])
  ? 0
  : 1;
