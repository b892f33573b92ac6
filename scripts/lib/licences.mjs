// The licence notices of what a bundle holds. Everything that Keel runs is bundled, so nothing else would carry them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "./project.mjs";

const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const RULE = `\n\n${"-".repeat(80)}\n\n`;

const read = (path) => readFileSync(path, "utf8").trim();

function packageNotice(folder) {
  const { name, version, license = "see below" } = JSON.parse(read(join(folder, "package.json")));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => read(join(folder, entry.name)));
  const missing = `The package has no licence file. See https://www.npmjs.com/package/${name}`;
  return { title: `Package ${name} ${version} (${license})`, text: texts.join("\n\n") || missing };
}

/** The notice that a source file needs, if any. The kernel holds parts of its compiler's standard library. */
function noticeMaker(file) {
  if (/dist[\\/]kernel[\\/]/.test(file)) return [fromRoot("node_modules/assemblyscript"), packageNotice];
  if (file.endsWith("sobol.json"))
    return [file.replace(/json$/, "LICENSE"), (path) => ({ title: "Data", text: read(path) })];
  const folder = PACKAGE_FOLDER.exec(file)?.[0];
  return folder && [folder, packageNotice];
}

/** A webpack plugin that writes the notices to `filename`. */
export function licenceNotices(filename) {
  return ({ hooks, webpack }) =>
    hooks.thisCompilation.tap("licences", (compilation) =>
      compilation.hooks.processAssets.tap("licences", () => {
        const files = [...compilation.chunks]
          .flatMap((chunk) => compilation.chunkGraph.getChunkModules(chunk))
          .flatMap((module) => module.modules ?? [module])
          .map((module) => module.nameForCondition() ?? "");
        const makers = new Map(files.map(noticeMaker).filter(Boolean));
        // Hundreds of packages may share one text.
        const titles = new Map();
        for (const { title, text } of [...makers].map(([path, make]) => make(path)))
          titles.set(text, [...(titles.get(text) ?? []), title]);
        const notices = [...titles].map(([text, sharing]) => `${sharing.sort().join("\n")}\n\n${text}`).sort();
        const text = [`Keel\n\n${read(fromRoot("LICENSE"))}`, ...notices].join(RULE);
        compilation.emitAsset(filename, new webpack.sources.RawSource(`${text}\n`));
      }),
    );
}
