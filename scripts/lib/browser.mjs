import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { fromRoot, succeeds } from "./project.mjs";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Microsoft Edge", "Chromium"];
const WINDOWS_PROGRAMS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

/** The path of a Chrome, Edge or Chromium, if there is one. KEEL_BROWSER names one outright. */
export function findBrowser() {
  const { KEEL_BROWSER, PATH = "", PROGRAMFILES, LOCALAPPDATA } = process.env;
  const programFolders = [PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA].filter(Boolean);
  const candidates = [
    ...PATH.split(delimiter).flatMap((folder) => COMMANDS.map((command) => join(folder, command))),
    ...MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...programFolders.flatMap((folder) => WINDOWS_PROGRAMS.map((program) => join(folder, program))),
    chromium.executablePath(),
  ];
  return KEEL_BROWSER || candidates.find((path) => existsSync(path));
}

/** Installs Chromium if no browser is found: Debian's package where we may, and otherwise Playwright's build. */
export function ensureBrowser() {
  if (findBrowser()) return;
  console.log("No Chrome, Edge or Chromium found. Installing Chromium...");
  const apt = (...args) =>
    succeeds("apt-get", ["-qq", ...args], { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
  // Ubuntu's package of that name is only a pointer to a snap.
  const mayUseApt = process.getuid?.() === 0 && existsSync("/etc/debian_version") && !existsSync("/etc/lsb-release");
  if (mayUseApt && apt("update") && apt("install", "-y", "--no-install-recommends", "chromium", "fonts-liberation"))
    return;
  if (succeeds(process.execPath, [fromRoot("node_modules/playwright-core/cli.js"), "install", "chromium"])) return;
  console.error(
    "Could not install a browser. Install Chrome, Edge or Chromium, or set KEEL_BROWSER to the path of one.",
  );
  process.exit(1);
}

export function launchBrowser() {
  return chromium.launch({ executablePath: findBrowser(), args: ["--disable-gpu", "--disable-quic"] });
}
