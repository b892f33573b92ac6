// Uses Node's own modules only, since it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function fromRoot(path) {
  return join(ROOT, path);
}

/** Runs a command in the project's root and says whether it succeeded. */
export function succeeds(command, args, options = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = command === "npm" && process.platform === "win32";
  return spawnSync(command, args, { cwd: ROOT, stdio: "inherit", shell, ...options }).status === 0;
}

export function run(command, args) {
  if (succeeds(command, args)) return;
  console.error(`Failed: ${command} ${args.join(" ")}`);
  process.exit(1);
}

function filesUnder(path) {
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

/** Does `work` unless the stamp shows that it was done with these very inputs. */
function unlessCurrent(stamp, inputs, work) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesUnder(fromRoot(input))))
    hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(fromRoot(stamp)) && readFileSync(fromRoot(stamp), "utf8") === digest) return;
  work();
  writeFileSync(fromRoot(stamp), digest);
}

export function ensureInstalled() {
  unlessCurrent("node_modules/.keel-installed", ["package-lock.json"], () => {
    // npm's own record of the tree is newer than the lock file if the user has just installed.
    const record = fromRoot("node_modules/.package-lock.json");
    const fresh = existsSync(record) && statSync(record).mtimeMs >= statSync(fromRoot("package-lock.json")).mtimeMs;
    if (fresh && existsSync(fromRoot("node_modules/webpack"))) return;
    console.log("Installing dependencies...");
    run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
  });
}

export function ensureBuilt() {
  ensureInstalled();
  const inputs = [
    "src",
    "assets",
    "manifest.xml",
    "scripts/lib/kernel.mjs",
    "webpack.config.js",
    "tsconfig.json",
    "package-lock.json",
  ];
  unlessCurrent("dist/.built", inputs, () => {
    console.log("Building...");
    run(process.execPath, [fromRoot("scripts/lib/kernel.mjs")]);
    run(process.execPath, [fromRoot("node_modules/webpack/bin/webpack.js")]);
  });
}
