import { parentPort } from "node:worker_threads";
import { taskHandler, type Request } from "./tasks";

const handle = taskHandler();
parentPort?.on("message", (request: Request) => parentPort?.postMessage(handle(request)));
