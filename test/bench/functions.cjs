// The entry of the bundle that the benchmark calls in its own process.
module.exports = (worker) => {
  require("../../src/jobs/books").usePlatform(require("../../src/jobs/nodePlatform").nodePlatform(worker));
  return require("../../src/functions/catalogue");
};
