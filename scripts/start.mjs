// npm start: installs and builds if need be, then serves the playground. Arguments go to `keel serve`.
import { ensureBuilt, runKeel } from "./lib/project.mjs";

ensureBuilt();
await runKeel("serve");
