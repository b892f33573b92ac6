/** The local server of the add-in and the playground. */
import { lookup } from "mrmime";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import http from "node:http";
import https from "node:https";
import type { AddressInfo } from "node:net";
import { join, sep } from "node:path";
import { addressedFiles, HEADERS } from "./site";

/** Another site can point a name of its own at this machine, and its pages would then be of our origin. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1)(:\d+)?$/i;

export interface Certificate {
  readonly cert: Buffer;
  readonly key: Buffer;
}

export interface Site {
  /** The address ends in a slash. */
  readonly address: string;
  readonly close: () => void;
}

/** Serves the site in `folder` on loopback, over HTTPS if given a certificate. Port 0 takes any free one. */
export async function serve(
  folder: string,
  port: number,
  certificate?: Certificate,
  autocomplete = true,
): Promise<Site> {
  // A request only ever picks from this list, so no path can lead out of the folder.
  const files = new Set(
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => name.replaceAll(sep, "/")),
  );
  const server = certificate ? https.createServer(certificate) : http.createServer();
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = `${certificate ? "https://localhost" : "http://127.0.0.1"}:${(server.address() as AddressInfo).port}/`;
  // Excel takes no plain HTTP, so without a certificate the manifest keeps the address that it was built with.
  const addressed = certificate ? addressedFiles(folder, address, autocomplete) : undefined;

  server.on("request", ({ url = "", method, headers }: http.IncomingMessage, response: http.ServerResponse) => {
    const refuse = (status: number): void => void response.writeHead(status).end(http.STATUS_CODES[status]);
    const name = url.split("?")[0].replace(/\/$/, "/index.html").slice(1);
    if (!LOOPBACK_HOST.test(headers.host ?? "")) return refuse(403);
    if (method !== "GET" && method !== "HEAD") return refuse(405);
    if (!files.has(name)) return refuse(404);
    const type = lookup(name) ?? "application/octet-stream";
    Promise.resolve(addressed?.get(name) ?? readFile(join(folder, name))).then(
      (body) =>
        response
          .writeHead(200, {
            "Content-Type": type.startsWith("text/") ? `${type}; charset=utf-8` : type,
            "X-Content-Type-Options": "nosniff",
            ...HEADERS.get(name),
          })
          .end(body),
      () => refuse(404),
    );
  });
  return { address, close: () => void server.close() };
}
