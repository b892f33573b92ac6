import { taskHandler, type Request } from "./tasks";

const handle = taskHandler();
self.onmessage = (event: MessageEvent<Request>): void => self.postMessage(handle(event.data));
