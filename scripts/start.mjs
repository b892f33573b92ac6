// npm start: installs and builds if need be, then serves the playground.
import { ensureBuilt } from "./lib/project.mjs";

const USUAL_PORT = 8080;

ensureBuilt();
const { logErrorMessage, parseNumber } = await import("office-addin-cli");
const { serve } = await import("./lib/server.mjs");
try {
  const asked = parseNumber(process.env.PORT || undefined, "PORT must be a number.");
  const server = await serve(asked ?? USUAL_PORT).catch((error) => {
    if (asked === undefined && error.code === "EADDRINUSE") return serve(0);
    throw error;
  });
  console.log(`Keel's playground is at http://127.0.0.1:${server.address().port}/ (Ctrl+C stops it)`);
} catch (error) {
  logErrorMessage(error);
  process.exitCode = 1;
}
