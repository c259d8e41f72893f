// The servers and loads of one run, each set up when it is first needed.
import { join } from 'node:path';
import { evaluations, withPolicies } from './authzen.js';
import { startCerbos } from './cerbos/server.js';
import { LARGE, RARE, SMALL } from './dataset.js';
import { makePast, whoCan } from './history.js';
import { Load } from './load.js';
import { PORTALS, visits, withPortals } from './portals.js';
import { userinfo, withAccessTokens } from './provider.js';
import { seededMongo, seededStore } from './seed.js';
import { startBare, startGatehouse, startPeer } from './servers.js';
import * as workloads from './workloads.js';

export const KEYWORDS = {
  'a common keyword': 'Anna',
  'a rare keyword': RARE.latin,
  'two common Chinese characters': '王伟',
  'two rare Chinese characters': RARE.chinese,
};

const onBothStores = (name, create) => ({
  [name]: ['large', () => create(LARGE)],
  [`${name}, small store`]: ['small', () => create(SMALL)],
});

const nowAndThen = (server) => ({
  [`can now, ${server}`]: [server, () => workloads.can(LARGE)],
  [`can then, ${server}`]: [server, ({ at }) => workloads.canAt(LARGE, at)],
  [`whoCan now, ${server}`]: [server, () => whoCan()],
  [`whoCan then, ${server}`]: [server, ({ at }) => whoCan(at)],
});

/** History begins when the server starts, so that comes first. */
async function startWithPast(url, options) {
  return Object.assign(await startGatehouse(url, options), { at: await makePast(url) });
}

async function startWithPolicies(portals, options) {
  return startGatehouse(await withPolicies(await seededStore(LARGE, options.folder), portals), options);
}

/** Each load's server and workload. Those that are compared stand together, since they run in this order. */
const LOADS = {
  'bare node:http': ['bare', workloads.bare],
  'Better Auth get-session': ['peer', workloads.peerSession],
  ...onBothStores('verify', workloads.verify),
  'verify, recording use': ['recording use', () => workloads.verify(LARGE)],
  'verify, recording no use': ['recording no use', () => workloads.verify(LARGE)],
  'verify on MongoDB': ['mongodb', () => workloads.verify(LARGE)],
  'can on MongoDB': ['mongodb', () => workloads.can(LARGE)],
  'verify on MongoDB, one at a time': ['mongodb', () => ({ ...workloads.verify(LARGE), connections: 1 })],
  'verify beside portals': ['portals', () => workloads.verify(LARGE)],
  portal: ['portals', visits],
  'verify beside portals on MongoDB': ['portals on MongoDB', () => workloads.verify(LARGE)],
  'portal on MongoDB': ['portals on MongoDB', visits],
  userinfo: ['provider', userinfo],
  'Cerbos evaluation': ['cerbos', () => evaluations(1)],
  evaluation: ['one policy', () => evaluations(1)],
  'evaluation among 1,000 policies': ['1,000 policies', () => evaluations(PORTALS)],
  'verify with a token': ['large', () => workloads.verify(LARGE, 'token')],
  'verify with Basic': ['large', () => workloads.verify(LARGE, 'basic')],
  'Better Auth has-permission': ['peer', ({ url }) => workloads.peerPermission(url)],
  ...onBothStores('can', workloads.can),
  // On a server of its own: like the one of `can`, it has no other load that would empty its caches.
  'can with a past': ['with a past, for can alone', () => workloads.can(LARGE)],
  ...nowAndThen('with a past'),
  ...nowAndThen('with a past on MongoDB'),
  'can with inline values': ['large', () => workloads.canInline(LARGE)],
  'check of 1,000': ['large', () => workloads.check(LARGE)],
  'can, one at a time': ['large', () => ({ ...workloads.can(LARGE), connections: 1 })],
  'check of 1,000, one at a time': ['large', () => ({ ...workloads.check(LARGE), connections: 1 })],
  ...Object.entries(KEYWORDS).reduce(
    (all, [name, keyword]) =>
      Object.assign(
        all,
        onBothStores(`search for ${name}`, (size) => workloads.search(size, keyword)),
      ),
    {},
  ),
  'sign-in': ['large', () => workloads.signIn(LARGE)],
  flood: ['large', () => workloads.signInFlood(LARGE)],
};

export const LOAD_NAMES = Object.keys(LOADS);
export const serverOf = (load) => LOADS[load]?.[0];

function remember(cache, key, create) {
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key);
}

export class Stage {
  stores = new Map();
  servers = new Map();
  loads = new Map();

  /** `options` has the scratch `folder`, and perhaps a `profileFolder`. */
  constructor(options) {
    this.options = options;
  }

  store(size) {
    return remember(this.stores, size, () => seededStore(size, this.options.folder));
  }

  server(name) {
    const starters = {
      bare: startBare,
      peer: startPeer,
      cerbos: startCerbos,
      'one policy': (options) => startWithPolicies(1, options),
      '1,000 policies': (options) => startWithPolicies(PORTALS, options),
      large: async (options) => startGatehouse(await this.store(LARGE), options),
      mongodb: async (options) => startGatehouse((await this.server('mongod')).url, options),
      mongod: ({ folder }) => seededMongo(LARGE, folder),
      portals: async (options) => startGatehouse(await withPortals(await seededStore(LARGE, options.folder)), options),
      'portals on MongoDB': async (options) =>
        startGatehouse(await withPortals((await this.server('second mongod')).url), options),
      provider: async (options) =>
        startGatehouse(await withAccessTokens(await withPortals(await seededStore(LARGE, options.folder))), options),
      'second mongod': ({ folder }) => seededMongo(LARGE, folder),
      'third mongod': ({ folder }) => seededMongo(LARGE, folder),
      'with a past': async (options) => startWithPast(await seededStore(LARGE, options.folder), options),
      'with a past, for can alone': (options) => starters['with a past'](options),
      'with a past on MongoDB': async (options) => startWithPast((await this.server('third mongod')).url, options),
      'recording use': async (options) => startGatehouse(await seededStore(LARGE, options.folder), options),
      'recording no use': (options) => starters['recording use']({ ...options, recordsNoUse: true }),
      small: async (options) => startGatehouse(await this.store(SMALL), options),
    };
    return remember(this.servers, name, () => starters[name](this.options));
  }

  load(name) {
    return remember(this.loads, name, async () => {
      const [serverName, create] = LOADS[name];
      const server = await this.server(serverName);
      return new Load(server, create(server), join(this.options.folder, `${LOAD_NAMES.indexOf(name)}.requests`));
    });
  }

  /** What is asked for afterwards is started anew. */
  async stopServers() {
    for (const { value: server } of await Promise.allSettled(this.servers.values())) await server?.stop();
    this.servers.clear();
    this.loads.clear();
  }
}
