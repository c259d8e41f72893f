// Jest's Node environment, for suites that share their modules, and without the costs that Jest adds to every promise and global.
import { AsyncLocalStorage } from 'node:async_hooks';
import { existsSync, readdirSync, readFileSync, statfsSync } from 'node:fs';
import { register } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import vm from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SOURCE_PATH = /(?<=\.\.\/)(domain|application|adapters)\/(?!console\/|http\/assets\/)[\w./-]+\.[jt]s\b/g;
const TESTS = join(ROOT, 'test');
/** The source files that tests name. Listing all the others too would cost every suite a tenth of a second. */
const SOURCES = new Set(
  readdirSync(TESTS, { recursive: true })
    .filter((path) => /\.[jt]s$/.test(path) && !/^bench\/(peer|cerbos)\//.test(path))
    .flatMap((path) => readFileSync(join(TESTS, path), 'utf8').match(SOURCE_PATH) ?? [])
    .map((path) => join(ROOT, path))
    .filter((path) => existsSync(path)),
);
// Those that both the tests and the source use. `oidc-provider` refuses a configuration that was made in a suite's realm.
const PACKAGES = ['better-sqlite3', 'bcryptjs', 'commander', 'fast-check', 'graphql', 'jose', 'mongodb', 'pino'];
/** A suite that spies on one of these, or fakes it, must reach the shared modules too. */
const WORKERS_GLOBALS = ['Date', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'fetch'];

const DISK = tmpdir();
const { bavail = 0, bsize = 0 } = existsSync('/dev/shm') ? statfsSync('/dev/shm') : {};
/** Where there is room, a test's SQLite files are in memory, so that a commit waits for no disk. */
const MEMORY = bavail * bsize > 2 ** 31 ? '/dev/shm' : DISK;

register('./typescript-hooks.mjs', import.meta.url);

// Jest makes an AsyncLocalStorage in each suite and leaves it on. Before Node 24, each one that is on is copied to every
// later promise of the worker and keeps its suite in memory, so the worker gets slower and larger with every file.
const storagesInUse = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  storagesInUse.add(this);
  return run.apply(this, args);
};

const workersConsole = console;
/** For what is slow to make, and that later suites can use again. */
const kept = {};

export default class extends TestEnvironment {
  constructor(config, context) {
    process.env.TMPDIR = context.testPath.endsWith('.servers.test.ts') ? DISK : MEMORY;
    // Jest's own context sends each use of a global, such as `Math`, through a proxy.
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(config, context);
    } finally {
      vm.createContext = createContext;
    }
    // As outside Jest, `instanceof` holds for any error, whether the suite, a shared module or Node has made it.
    for (const Kind of [Error, AggregateError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]) {
      Object.setPrototypeOf(this.global[Kind.name].prototype, Kind.prototype);
      this.global[Kind.name] = Kind;
    }
    for (const name of WORKERS_GLOBALS) {
      Object.defineProperty(this.global, name, {
        configurable: true,
        get: () => globalThis[name],
        set: (value) => Object.assign(globalThis, { [name]: value }),
      });
    }
    // A suite that replaces a module says `@own-modules` in a docblock.
    const sharedModules = 'own-modules' in context.docblockPragmas ? [] : [...SOURCES, ...PACKAGES];
    this.global.inWorker = { sharedModules, kept, process, import: (name) => import(name) };
  }

  async setup() {
    await super.setup();
    globalThis.console = this.global.console;
  }

  async teardown() {
    globalThis.console = workersConsole;
    for (const storage of storagesInUse) storage.disable();
    storagesInUse.clear();
    await super.teardown();
  }
}
