import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { fromRoot } from "../../scripts/lib/project.mjs";
import { npm, testInstalled } from "../support/installed";

it("names no registry in the lock file", () => {
  expect(readFileSync(fromRoot("package-lock.json"), "utf8")).not.toContain('"resolved"');
});

describe("installed from npm pack", () => {
  testInstalled((project, scratch) => {
    const [{ filename }] = JSON.parse(npm(["pack", "--json", "--pack-destination", scratch], fromRoot(".")));
    npm(["install", "--offline", join(scratch, filename)], project);
  });
});

// It installs the tools and builds the last commit afresh, which takes minutes.
describe.runIf(process.env.KEEL_TEST_GIT)("installed from a git URL", () => {
  testInstalled((project, scratch) => {
    const repository = join(scratch, "keel.git");
    execFileSync("git", ["clone", "--quiet", "--bare", fromRoot("."), repository]);
    npm(["install", `git+${pathToFileURL(repository)}`], project);
  }, 900_000);
});
