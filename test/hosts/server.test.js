import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { generateCertificates } from "office-addin-dev-certs";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { serve } from "../../src/cli/server";
import { run, served, useScratchFolder } from "../support/commandLine";

const scratch = useScratchFolder();

/** Sends the path as it is, where `fetch` would tidy it. */
async function request(address, path, settings = {}) {
  const sent = (address.startsWith("https") ? https : http).request(address, { path, agent: false, ...settings });
  const [response] = await once(sent.end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

describe("the server", () => {
  let site, listen;
  beforeAll(async () => {
    mkdirSync(join(scratch, "web/help"), { recursive: true });
    for (const name of ["web/index.html", "web/help/index.html", "private.txt", "web-private.txt"])
      writeFileSync(join(scratch, name), name);
    listen = vi.spyOn(http.Server.prototype, "listen");
    site = await serve(join(scratch, "web"), 0);
    expect(listen.mock.contexts[0].address().address).toBe("127.0.0.1");
    listen.mockRestore();
  });
  afterAll(() => site.close());

  it.each([
    ["/", "web/index.html"],
    ["/index.html?_host_Info=Excel$Win32", "web/index.html"],
    ["/help/", "web/help/index.html"],
  ])("answers %s", async (path, body) => {
    expect(await request(site.address, path)).toMatchObject({
      status: 200,
      headers: { "content-type": "text/html; charset=utf-8" },
      body,
    });
  });

  it.each([
    "/../private.txt",
    "/help/../../private.txt",
    "/../web-private.txt",
    "/%2e%2e/private.txt",
    "/..%2fprivate.txt",
    "/..\\private.txt",
    "/..%5cprivate.txt",
    `/${join(scratch, "private.txt")}`,
    "/index.html%00",
    "/%",
    "/help",
    "/__proto__",
  ])("has nothing at %s", async (path) => {
    expect(await request(site.address, path)).toMatchObject({ status: 404, body: "Not Found" });
  });

  it.each([
    ["localhost:8080", 200],
    ["example.test", 403],
    ["localhost.example.test", 403],
    ["127.0.0.1.example.test:8080", 403],
    ["example.test@localhost", 403],
  ])("answers the Host header %s with %d", async (host, status) => {
    expect(await request(site.address, "/", { headers: { host } })).toMatchObject({ status });
  });

  it("only gives files out", async () => {
    expect(await request(site.address, "/index.html", { method: "PUT" })).toMatchObject({ status: 405 });
  });
});

describe("keel serve", () => {
  it("serves the playground and the add-in with the headers that they need", async () => {
    const { address } = await served();
    const [playground, pane, worker, metadata] = await Promise.all(
      ["/", "/taskpane.html", "/worker.js", "/functions.json"].map((path) => request(address, path)),
    );
    expect(playground.body).toContain("Keel playground");
    expect(pane.body).toContain("functions.js");
    expect(worker.headers["content-type"]).toMatch(/^text\/javascript/);
    expect(worker.headers["content-security-policy"]).toMatch(/default-src 'none'.*'wasm-unsafe-eval'/);
    expect(metadata.headers["access-control-allow-origin"]).toBe("*");
  });

  it("serves over HTTPS a manifest and help links for the port that it took", async () => {
    const [authority, cert, key] = ["ca.crt", "localhost.crt", "localhost.key"].map((name) => join(scratch, name));
    await generateCertificates(authority, cert, key);
    const { address, output } = await served(["--cert", cert, "--key", key]);
    const body = async (path) => (await request(address, path, { ca: readFileSync(authority), family: 4 })).body;
    expect(output).toContain("Upload My Add-in");
    expect(await body("/manifest.xml")).toContain(`"${address}taskpane.html"`);
    expect(await body("/functions.json")).toContain(`"${address}help/functions.html#SWAP.MTM"`);
  });

  it.each([
    [["--port", "many"], /port "many" is not a whole number/],
    [["--cert", "localhost.crt"], /--cert and --key together/],
    [["--cert", "nowhere.crt", "--key", "nowhere.key"], /no usable certificate.*nowhere\.crt/],
  ])("refuses %j", (flags, message) => {
    expect(run(["serve", ...flags])).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  it("says that a port is in use", async () => {
    const { port } = new URL((await served()).address);
    expect(run(["serve", "--port", port])).toMatchObject({ status: 1, stderr: expect.stringContaining("is in use") });
  });
});
