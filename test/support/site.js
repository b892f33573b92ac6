import { afterAll, beforeAll } from "vitest";
import { launchBrowser } from "../../scripts/lib/browser.mjs";
import { fromRoot } from "../../scripts/lib/project.mjs";
import { serve } from "../../src/cli/server";

/** Serves the production bundle, and starts a browser, for the tests of one file. */
export function useSite() {
  let server, browser;
  beforeAll(async () => ([server, browser] = await Promise.all([serve(fromRoot("dist/web"), 0), launchBrowser()])));
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  return {
    url: (path) => server.address + path,
    /** A page that lists as `problems` its errors, and its requests to anywhere else, which are never sent. */
    async newPage(viewport) {
      const page = await browser.newPage({ viewport });
      const problems = [];
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
      await page.route(
        ({ hostname, protocol }) => protocol.startsWith("http") && hostname !== "127.0.0.1",
        (route) => (problems.push(`request to ${route.request().url()}`), route.abort()),
      );
      return { page, problems };
    },
  };
}
