import type { WriteStream } from "node:tty";
import { progressNarrator } from "../jobs/progressText";
import type { Progress } from "../jobs/simulation";

const WIDTH = 20;
const CLEAR_LINE = "\r\x1b[K";

export interface ProgressBar {
  readonly update: (progress: Progress) => void;
  readonly clear: () => void;
}

/** One line that redraws itself. It writes nothing unless the stream is a terminal. */
export function progressBar(stream: Pick<WriteStream, "isTTY" | "columns" | "write">): ProgressBar {
  const narrate = progressNarrator();
  const draw = (line: string): void => {
    if (stream.isTTY) stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
  };
  draw("Setting up...");
  return {
    update: (progress) => {
      const { done, timeLeft, estimate } = narrate(progress);
      const bar = "█".repeat(Math.round(WIDTH * done)).padEnd(WIDTH, "░");
      draw(`${bar} ${String(Math.round(100 * done)).padStart(3)}%  ${estimate}  ${timeLeft}`);
    },
    clear: () => draw(""),
  };
}
