import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { fromRoot } from "../../scripts/lib/project.mjs";
import { served, useScratchFolder } from "./commandLine";

const output = (command, args, cwd) =>
  execFileSync(command, args, {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    shell: process.platform === "win32" && command === "npm",
  });

export const npm = (args, cwd) => output("npm", [...args, "--no-audit", "--no-fund"], cwd);

const PROGRAM = `
const { asOf, trades, market, agreements, self } = sample;
KEEL.CVA(asOf, trades, market, agreements, { self, paths: 256 }).then((cva) => console.log(cva));`;

const TYPED_PROGRAM = `
import { call, isFailure, KEEL, KeelError, readTable, type Table } from "keel";
export async function price(): Promise<number> {
  const curve: Table = await KEEL.CURVE.BOOTSTRAP("2026-03-17", "EUR-ESTR", await readTable("quotes.csv"));
  const risk = await KEEL.SWAP.DV01.BYQUOTE(curve, "payer", 1e6, 0.02, "spot", "5Y");
  if (isFailure(risk[1][1])) throw new KeelError(risk[1][1].error, risk[1][1].message);
  await call("SWAP.PAR", [curve, "spot", "5Y"]);
  // @ts-expect-error: there is no such function.
  await KEEL.SWAP.NOTHING();
  // @ts-expect-error: the end is missing.
  await KEEL.SWAP.PAR(curve, "spot");
  // @ts-expect-error: a side is one cell.
  await KEEL.SWAP.MTM(curve, curve, 1e6, 0.02, "spot", "5Y");
  return KEEL.SWAP.DV01(curve, "payer", 1e6, 0.02, "spot", "5Y", null, { spread: 0.001 });
}`;

/** Tests Keel as installed in a new project. `install` gets the project's folder and a spare one. */
export function testInstalled(install, timeout) {
  const scratch = useScratchFolder();
  const project = join(scratch, "a project");
  const installed = join(project, "node_modules/keel");
  const node = (...args) => output(process.execPath, args, project);
  const keel = (...args) => output("npm", ["exec", "--no", "--offline", "--", "keel", ...args], project);

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), "{}");
    install(project, scratch);
  }, timeout);

  it("brings no other package, and no source or test", () => {
    expect(readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["keel"]);
    expect(readdirSync(installed).sort()).toEqual(["LICENSE", "README.md", "dist", "docs", "package.json"]);
  });

  it("gives one CVA of the sample from the command, from import and from require", () => {
    const { cva } = JSON.parse(keel("cva", "--sample", "--paths", "256", "--table", "summary", "--format", "json"));
    expect(cva).toBeGreaterThan(0);
    writeFileSync(join(project, "use.mjs"), `import { KEEL, sample } from "keel";${PROGRAM}`);
    writeFileSync(join(project, "use.cjs"), `const { KEEL, sample } = require("keel");${PROGRAM}`);
    expect([node("use.mjs"), node("use.cjs")].map(Number)).toEqual([cva, cva]);
  });

  it("has types for both kinds of module, which need no others of Keel's tools", () => {
    const files = ["typed.mts", "typed.cts"];
    for (const name of files) writeFileSync(join(project, name), TYPED_PROGRAM);
    const settings = ["--strict", "--noEmit", "--module", "nodenext", "--skipDefaultLibCheck"];
    expect(node(fromRoot("node_modules/typescript/bin/tsc"), ...settings, ...files)).toBe("");
  });

  it("serves its own playground and add-in", async () => {
    const { address } = await served([], join(installed, "dist/cli/keel.js"));
    for (const name of ["index.html", "taskpane.html", "functions.js", "help/functions.html"])
      expect(await (await fetch(address + name)).text()).toBe(readFileSync(join(installed, "dist/web", name), "utf8"));
  });
}
