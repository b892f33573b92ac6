import { taskHandler, type Request } from "./tasks";

const handle = taskHandler();
self.onmessage = (event: MessageEvent<Request>): void =>
  void handle(event.data).then((reply) => self.postMessage(reply));
