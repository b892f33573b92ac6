import { parentPort } from "node:worker_threads";
import { taskHandler, type Request } from "./tasks";

const handle = taskHandler();
parentPort?.on("message", (request: Request) => void handle(request).then((reply) => parentPort?.postMessage(reply)));
