// Uses Node's own modules only, so that it can run while the packages install.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { succeeds } from "./project.mjs";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Microsoft Edge", "Chromium"];
const WINDOWS_PROGRAMS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

/** The path of a Chrome, Edge or Chromium, if there is one. KEEL_BROWSER names one outright. */
export function findSystemBrowser() {
  const { KEEL_BROWSER, PATH = "", PROGRAMFILES, LOCALAPPDATA } = process.env;
  const programFolders = [PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA].filter(Boolean);
  const candidates = [
    ...PATH.split(delimiter).flatMap((folder) => COMMANDS.map((command) => join(folder, command))),
    ...MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...programFolders.flatMap((folder) => WINDOWS_PROGRAMS.map((program) => join(folder, program))),
  ];
  return KEEL_BROWSER || candidates.find((path) => existsSync(path));
}

/** Installs Debian's Chromium where we may, and says whether it did. */
export function installDebianChromium() {
  const apt = (...args) =>
    succeeds("apt-get", ["-qq", ...args], { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
  // Ubuntu's package of that name is only a pointer to a snap.
  const mayUseApt = process.getuid?.() === 0 && existsSync("/etc/debian_version") && !existsSync("/etc/lsb-release");
  return mayUseApt && apt("update") && apt("install", "-y", "--no-install-recommends", "chromium", "fonts-liberation");
}
