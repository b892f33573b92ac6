// npm run excel: serves the add-in over HTTPS at the manifest's address, and prints how to load it into Excel.
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { X509Certificate } from "node:crypto";
import { ensureBuilt, fromRoot } from "./lib/project.mjs";
import { sideloadingSteps } from "./lib/sideloading.mjs";

ensureBuilt();
const { logErrorMessage } = await import("office-addin-cli");
const { generateCertificates, getHttpsServerOptions } = await import("office-addin-dev-certs");
const { serve } = await import("./lib/server.mjs");

/** Desktop Excel needs a certificate that the system trusts, and the system asks the user first. Linux has only the browser. */
async function certificate() {
  if (["win32", "darwin"].includes(process.platform)) return getHttpsServerOptions();
  const folder = "node_modules/.cache/keel-certificates";
  const [authority, cert, key] = ["ca.crt", "localhost.crt", "localhost.key"].map((name) =>
    fromRoot(`${folder}/${name}`),
  );
  if (!existsSync(cert) || new Date(new X509Certificate(readFileSync(cert)).validTo) < new Date()) {
    mkdirSync(fromRoot(folder), { recursive: true, mode: 0o700 });
    await generateCertificates(authority, cert, key);
  }
  console.log(`Import this certificate authority into your browser, so that it trusts the add-in: ${authority}`);
  return { cert: readFileSync(cert), key: readFileSync(key) };
}

const manifest = fromRoot("manifest.xml");
const address = new URL(/<SourceLocation DefaultValue="([^"]+)"/.exec(readFileSync(manifest, "utf8"))[1]);
try {
  await serve(Number(address.port), await certificate());
  console.log(
    `Keel's add-in is at ${address.origin} (Ctrl+C stops it)\n\n${sideloadingSteps(process.platform, manifest)}`,
  );
} catch (error) {
  logErrorMessage(
    error.code === "EADDRINUSE"
      ? `Port ${address.port}, which the manifest names, is in use. Stop what is using it.`
      : error,
  );
  process.exitCode = 1;
}
