/** The built site: what in it depends on its address, and the headers that it needs wherever it is served. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors";

/** The address that the build writes into the manifest and the functions' help links. */
export const LOCAL_ADDRESS = "https://localhost:3000/";

const ADDRESSED_FILES = ["manifest.xml", "functions.json"];

/** The files of the site in `folder`, by name, as they read at `address`. */
export function addressedFiles(folder: string, address: string, autocomplete = true): Map<string, string> {
  return new Map(
    ADDRESSED_FILES.map((name) => {
      const text = readFileSync(join(folder, name), "utf8").split(LOCAL_ADDRESS).join(address);
      return [name, name === "functions.json" && !autocomplete ? withoutAutocomplete(text) : text];
    }),
  );
}

/** The functions' metadata without the lists of words that Excel suggests. */
function withoutAutocomplete(metadata: string): string {
  const plain = (key: string, value: unknown): unknown => {
    if (key === "enums") return undefined;
    const hasList = typeof value === "object" && value !== null && "customEnumId" in value;
    return hasList ? { ...value, type: "any", customEnumId: undefined } : value;
  };
  return JSON.stringify(JSON.parse(metadata), plain);
}

/** An HTTPS address, ending in a slash, and with nothing in it that XML or JSON would need escaped. */
export function readAddress(text: string): string {
  const example = "such as https://apps.example.com/keel";
  const url = /^https:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url) throw new InputError(`"${text}" is not an HTTPS address, which Excel needs. Give one ${example}.`);
  if (url.username || url.password)
    throw new InputError("The address holds a user name or password, which everyone would see in the manifest.");
  const address = `${url.origin}${url.pathname.replace(/\/*$/, "/")}`;
  if (url.search || url.hash || /\.(html|xml)\/$/.test(address) || /[^\w\-.~:/%[\]@+]/.test(address))
    throw new InputError(`"${text}" is not the plain address of a folder. Give one ${example}.`);
  return address;
}

const NO_CACHE = { "Cache-Control": "no-cache" };
const PLAIN_FILES = [
  "taskpane.html",
  "taskpane.js",
  "browserCheck.js",
  "functions.js",
  "index.html",
  "playground.js",
  "playground.css",
];

/** The headers, by file. Those that keep their names from one release to the next must be checked for a newer copy. */
export const HEADERS = new Map<string, Readonly<Record<string, string>>>([
  // Excel on the web fetches the metadata from its own origin.
  ["functions.json", { "Access-Control-Allow-Origin": "*", ...NO_CACHE }],
  // A worker takes its policy from its own response, not from the page.
  ["worker.js", { "Content-Security-Policy": "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'", ...NO_CACHE }],
  ...PLAIN_FILES.map((name) => [name, NO_CACHE] as const),
]);
