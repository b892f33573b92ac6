// What the build writes beside the bundles: the manifest, the help and the links to it, and the library's types.
import { readFileSync, writeFileSync } from "node:fs";
import { writeHelp } from "./help.mjs";
import { writeLibraryTypes } from "./libraryTypes.mjs";
import { fromRoot } from "./project.mjs";
import { importSource } from "./source.mjs";

const { LOCAL_ADDRESS } = await importSource("cli/site.ts");
const read = (path) => readFileSync(fromRoot(path), "utf8");

const metadata = JSON.parse(read("dist/web/functions.json"));
for (const each of metadata.functions) each.helpUrl = `${LOCAL_ADDRESS}help/functions.html#${each.id}`;
// Otherwise Excel skips a call with an error in any cell, and Keel could not name the row. The generator cannot set it.
metadata.allowErrorForDataTypeAny = true;
writeFileSync(fromRoot("dist/web/functions.json"), JSON.stringify(metadata));

// Office takes no version below 1, and deploys an update only if the version has risen.
const [version] = /^\d+\.\d+\.\d+/.exec(JSON.parse(read("package.json")).version);
writeFileSync(fromRoot("dist/web/manifest.xml"), read("manifest.xml").replace(/(?<=<Version>)[^<]*/, `1.${version}`));

writeHelp(fromRoot("dist/web/help"));
writeLibraryTypes(fromRoot("dist/cli"), metadata);
