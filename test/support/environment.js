// Jest's Node environment, without the costs that it adds to every promise and every global.
import { AsyncLocalStorage } from 'node:async_hooks';
import { createRequire } from 'node:module';
import vm from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

// Jest makes an AsyncLocalStorage in each suite and leaves it on. Before Node 24, each one that is on is copied to every
// later promise of the worker and keeps its suite in memory, so the worker gets slower and larger with every file.
const storagesInUse = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  storagesInUse.add(this);
  return run.apply(this, args);
};

export default class extends TestEnvironment {
  constructor(...args) {
    // Jest's own context sends each use of a global, such as `Math`, through a proxy.
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
    // As outside Jest, `instanceof` holds for any error, whether the suite, a shared package or Node has made it.
    for (const Kind of [Error, AggregateError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]) {
      Object.setPrototypeOf(this.global[Kind.name].prototype, Kind.prototype);
      this.global[Kind.name] = Kind;
    }
    this.global.inWorker = { import: (name) => import(name), require: createRequire(import.meta.url) };
  }

  async teardown() {
    for (const storage of storagesInUse) storage.disable();
    storagesInUse.clear();
    await super.teardown();
  }
}
