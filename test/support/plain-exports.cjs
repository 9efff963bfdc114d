// tsx makes each export a chain of getters, which slows the emulator threefold. The build does away with them too.
const { _extensions: loaders } = require('node:module');

const load = loaders['.ts'];

loaders['.ts'] = (module, path) => {
  load(module, path);
  const exported = Object.getOwnPropertyDescriptors(module.exports);
  for (const name of Object.keys(exported)) {
    try {
      exported[name] = { value: module.exports[name], enumerable: exported[name].enumerable };
    } catch {
      // It comes from a module that imports this one and has not finished, so its getter stays.
    }
  }
  module.exports = Object.defineProperties({}, exported);
};
