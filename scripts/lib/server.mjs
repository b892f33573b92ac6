import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import sirv from "sirv";
import { fromRoot } from "./project.mjs";

/** Serves the built add-in and playground on loopback, over HTTPS if given a certificate. Port 0 takes any free one. */
export async function serve(port, certificate) {
  const files = sirv(fromRoot("dist/web"), {
    dev: true,
    setHeaders(response, path) {
      // A worker takes its policy from its own response, not from the page.
      if (path.endsWith("/worker.js"))
        response.setHeader("Content-Security-Policy", "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'");
      // Excel on the web fetches the metadata from its own origin.
      if (path.endsWith("/functions.json")) response.setHeader("Access-Control-Allow-Origin", "*");
    },
  });
  const server = certificate ? https.createServer(certificate, files) : http.createServer(files);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
