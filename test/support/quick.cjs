// `npm run test:quick` runs the first tenth of each file's tests, without the suites that need outside tools. So it
// reaches every area, takes about a tenth of the time of `npm test`, and has no list to keep up.
const SHARE = 1 / 10;

process.env.WITHOUT_TOOLS = 'true';

exports.mochaHooks = {
  // With --parallel, each file has a root suite of its own.
  beforeAll() {
    const root = this.test.parent;
    const tests = [];
    root.eachTest((test) => tests.push(test));
    for (const test of tests.slice(Math.round(SHARE * tests.length))) {
      test.parent.tests = test.parent.tests.filter((other) => other !== test);
    }
  },
};
