// Stands in for the test that @stdlib makes with eval, which the pages' content security policy forbids.
module.exports = () => true;
