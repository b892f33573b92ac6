// npm run excel: serves the add-in over HTTPS with a development certificate, and prints how to load it into Excel.
import { X509Certificate } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { ensureBuilt, fromRoot, runKeel } from "./lib/project.mjs";

ensureBuilt();
const { logErrorMessage } = await import("office-addin-cli");
const { ensureCertificatesAreInstalled, generateCertificates } = await import("office-addin-dev-certs");

/** Desktop Excel needs a certificate that the system trusts, and the system asks the user first. Linux has only the browser. */
async function certificateFlags() {
  if (["win32", "darwin"].includes(process.platform)) {
    await ensureCertificatesAreInstalled();
    return ["--https"];
  }
  const folder = "node_modules/.cache/keel-certificates";
  const [authority, cert, key] = ["ca.crt", "localhost.crt", "localhost.key"].map((name) =>
    fromRoot(`${folder}/${name}`),
  );
  if (!existsSync(cert) || new Date(new X509Certificate(readFileSync(cert)).validTo) < new Date()) {
    mkdirSync(fromRoot(folder), { recursive: true, mode: 0o700 });
    await generateCertificates(authority, cert, key);
  }
  console.log(`Import this certificate authority into your browser, so that it trusts the add-in: ${authority}`);
  return ["--cert", cert, "--key", key];
}

try {
  await runKeel("serve", ...(await certificateFlags()));
} catch (error) {
  logErrorMessage(error);
  process.exitCode = 1;
}
