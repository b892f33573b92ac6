// The manual as pages of the site, so that help needs no other host.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";
import { fromRoot } from "./project.mjs";
import { slug } from "./referencePage.mjs";

const FUNCTION_ID = /^[A-Z][A-Z0-9.]+$/;

/** The README is the first page, and the others sit beside it. */
const pageLink = (href) =>
  /^\w+:/.test(href)
    ? href
    : href
        .replace(/^docs\//, "")
        .replace(/^\.\.\/README\.md/, "index.md")
        .replace(/^(\.\.\/)?LICENSE$/, "../licences/addin.txt")
        .replace(/\.md(?=#|$)/, ".html");

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === "link" || token.type === "image") token.href = pageLink(token.href);
  },
  renderer: {
    // A function's heading also answers to its id as it is, which Excel and the pane link to.
    heading({ tokens, text, depth }) {
      const content = this.parser.parseInline(tokens);
      const marked = FUNCTION_ID.test(text) ? `<span id="${text}">${content}</span>` : content;
      return `<h${depth} id="${slug(text)}">${marked}</h${depth}>\n`;
    },
  },
});

function page(source) {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'self'; img-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${/^# (.*)/m.exec(source)[1]} - Keel help</title>
<link rel="icon" href="../assets/icon-32.png">
<link rel="stylesheet" href="help.css">
<nav><a href="index.html">Keel</a> <a href="functions.html">Functions</a> <a href="tables.html">Tables and options</a></nav>
<main>
${markdown.parse(source).replaceAll("<table>", '<table tabindex="0">')}</main>
</html>
`;
}

export function writeHelp(folder) {
  mkdirSync(folder, { recursive: true });
  const write = (name, source) => writeFileSync(join(folder, name), page(readFileSync(fromRoot(source), "utf8")));
  write("index.html", "README.md");
  for (const name of readdirSync(fromRoot("docs"))) {
    if (name.endsWith(".md")) write(name.replace(/md$/, "html"), `docs/${name}`);
    else cpSync(fromRoot(`docs/${name}`), join(folder, name), { recursive: true });
  }
  cpSync(fromRoot("assets/help.css"), join(folder, "help.css"));
}
