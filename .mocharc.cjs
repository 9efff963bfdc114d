const { availableParallelism } = require('node:os');

module.exports = {
  require: ['tsx', 'test/support/plain-exports.cjs'],
  // Only a hang should reach it, however busy the machine is.
  timeout: 120_000,
  reporter: 'dot',
  exit: true,
  // For --parallel. Mocha would leave one core to its own process, which only prints.
  jobs: availableParallelism(),
};
