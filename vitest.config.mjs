import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The pane's tests take longest, so they start first and leave no core idle at the end. */
class PaneFirst extends BaseSequencer {
  async sort(files) {
    const isPane = ({ moduleId }) => Number(moduleId.includes("/test/pane/"));
    return (await super.sort(files)).sort((a, b) => isPane(b) - isPane(a));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    maxWorkers: Math.min(availableParallelism(), 8),
    sequence: { sequencer: PaneFirst },
    // These only catch a hang. Speed is measured by `npm run bench`.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
