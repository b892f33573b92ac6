// The entry of the bundle that the benchmark calls in its own process.
module.exports = (worker) => {
  require("../../src/jobs/calculations").usePlatform(require("../../src/jobs/nodePlatform").nodePlatform(worker));
  return {
    ...require("../../src/functions/catalogue"),
    ...require("../../src/functions/xva/report/mainRun"),
    ...require("../../src/sample/sampleBook"),
    ...require("../../src/sample/sampleMarket"),
    ...require("../../src/exposure/hostTasks"),
    ...require("../../src/exposure/machine/builds"),
    ...require("../../src/exposure/machine/program"),
    ...require("../../src/exposure/machine/workspace"),
    operations: require("../../src/kernel/operations"),
  };
};
