import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { fromRoot, succeeds } from "./project.mjs";
import { findSystemBrowser, installDebianChromium } from "./systemBrowser.mjs";

function findBrowser() {
  return findSystemBrowser() ?? [chromium.executablePath()].find((path) => existsSync(path));
}

/** Installs Chromium if no browser is found: Debian's package where we may, and otherwise Playwright's build. */
export function ensureBrowser() {
  if (findBrowser()) return;
  console.log("No Chrome, Edge or Chromium found. Installing Chromium...");
  if (installDebianChromium()) return;
  if (succeeds(process.execPath, [fromRoot("node_modules/playwright-core/cli.js"), "install", "chromium"])) return;
  console.error(
    "Could not install a browser. Install Chrome, Edge or Chromium, or set KEEL_BROWSER to the path of one.",
  );
  process.exit(1);
}

export function launchBrowser() {
  return chromium.launch({ executablePath: findBrowser(), args: ["--disable-gpu", "--disable-quic"] });
}
