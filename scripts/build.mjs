// npm run build: installs if need be, and builds unless dist is up to date.
import { ensureBuilt } from "./lib/project.mjs";

ensureBuilt();
