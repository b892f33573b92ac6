// npm run release -- <address>: installs and builds if need be, then writes the site for that address.
import { ensureBuilt, runKeel } from "./lib/project.mjs";

ensureBuilt();
await runKeel("release");
