// The entry of the bundle that the benchmark calls in its own process.
module.exports = (worker) => {
  require("../../src/jobs/books").usePlatform(require("../../src/jobs/nodePlatform").nodePlatform(worker));
  return {
    ...require("../../src/functions/catalogue"),
    ...require("../../src/tables/xva/xvaRun"),
    ...require("../../src/tables/book/sampleBook"),
    ...require("../../src/tables/book/sampleMarket"),
    ...require("../../src/exposure/hostTasks"),
    ...require("../../src/exposure/machine/program"),
    operations: require("../../src/kernel/operations"),
  };
};
