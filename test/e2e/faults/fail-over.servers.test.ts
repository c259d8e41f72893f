// Two instances on a replica set, under writes and checks, through every kind of fail-over.
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { Client } from '../../support/client.ts';
import { eventually } from '../../support/eventually.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { startReplicaSet } from '../../support/replica-set.ts';
import { addViewer, allOf, serveOn, signInAdmin, statusOf } from './scene.ts';

jest.setTimeout(300_000);

const verifyOf = (app) => `/auth/verify?permission=ViewConfig&app=${app}`;

let set;
let servers = [];
let admins;
let viewer;
/** Requests whose answer has been settled by an acknowledged change: [headers, path, status]. */
const settled = [];
/** Acknowledged changes, as their audit entries name them: "KIND ID". */
const acknowledged = [];
let rounds = 0;

const cookieOf = (client) => ({ cookie: `SESSION=${client.cookies.get('SESSION')}` });

beforeAll(async () => {
  set = await startReplicaSet();
  const env = { GATEHOUSE_STORE_TIMEOUT: '3s', GATEHOUSE_LOG_LEVEL: 'silent' };
  servers = await Promise.all([0, 1].map(() => serveOn(set.url(), env)));
  const admin = await signInAdmin(servers[0]);
  admins = servers.map(({ url }) => new Client(url, cookieOf(admin)));
  viewer = cookieOf((await addViewer(admin)).viewer);
  settled.push([viewer, verifyOf('shop'), 200], [cookieOf(admin), verifyOf('shop'), 200]);
});
afterAll(async () => {
  await Promise.all(servers.map((server) => server.stop()));
  await set?.stop();
});

/** Asks one instance and then the other until the change is acknowledged. Any answer but that or 503 is a failure. */
async function change(mutation, clients = admins) {
  for (let turn = rounds; ; turn++) {
    const client = clients[turn % clients.length];
    const { status, data, errors } = await client.graphql(`mutation { result: ${mutation} }`);
    if (!errors) return data.result;
    expect([mutation, status, errors[0].extensions.code]).toEqual([mutation, 503, 'UNAVAILABLE']);
    await sleep(100);
  }
}

async function expectAnswers(request) {
  const [headers, path, due] = request;
  for (const status of await Promise.all(servers.map(({ url }) => statusOf(new Client(url, headers), path)))) {
    if (status !== 503) expect([path, status]).toEqual([path, due]);
  }
}

async function settle(...request) {
  settled.push(request);
  await expectAnswers(request);
}

const grant = (to, app) => change(`grantRole(to: ${to}, role: "Viewer", on: { app: "${app}" }) { id }`);

const STORIES = [
  async (name) => {
    acknowledged.push(`grant.created ${(await grant('{ user: "viewer" }', name)).id}`);
    await settle(viewer, verifyOf(name), 200);
  },
  async (name) => {
    const { id } = await grant('{ user: "viewer" }', name);
    await expectAnswers([viewer, verifyOf(name), 200]);
    await change(`revokeGrant(id: "${id}")`);
    acknowledged.push(`grant.revoked ${id}`);
    await settle(viewer, verifyOf(name), 403);
  },
  async (name) => {
    const { id, secret } = await change(`createToken(name: "${name}") { id secret }`);
    await change(`revokeToken(id: "${id}")`);
    acknowledged.push(`token.revoked ${id}`);
    await settle({ authorization: `Bearer ${secret}` }, verifyOf(name), 401);
  },
  async (name) => {
    await change(`createOrUpdateUser(input: { username: "${name}", password: "${PASSWORD}" }) { userId }`);
    const browsers = servers.map(({ url }) => new Client(url));
    const signIn = async (browser) => {
      await change(`signIn(username: "${name}", password: "${PASSWORD}") { userId }`, [browser]);
      return cookieOf(browser);
    };
    const [first, second] = [await signIn(browsers[0]), await signIn(browsers[1])];
    await change('signOut { redirectTo }', [browsers[0]]);
    await settle(first, '/auth/verify', 401);
    await expectAnswers([second, '/auth/verify', 200]);
    await change(`setUserEnabled(userId: "${name}", enabled: false) { enabled }`);
    acknowledged.push(`user.disabled ${name}`);
    await settle(second, '/auth/verify', 401);
  },
];

async function underLoad(fault) {
  let isOver = false;
  const repeat = async (step) => {
    for (let i = 0; !isOver; i++) await step(i).then(() => sleep(30));
  };
  const load = Promise.all([
    ...STORIES.map((story) => repeat(() => story(`n${rounds++}`))),
    repeat((i) => expectAnswers(settled[i % settled.length])),
    repeat((i) => expectAnswers(settled.at(-1 - (i % Math.min(8, settled.length))))),
  ]);
  const progress = async () => {
    const before = rounds;
    await eventually(async () => rounds > before + 2 * STORIES.length);
  };
  const story = async () => {
    await progress();
    await fault(await set.healthy(), progress);
    await set.healthy();
    await progress();
  };
  const outcomes = await Promise.allSettled([load, story().finally(() => (isOver = true))]);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

const pidsOf = (members) => members.map((member) => member.pid());

test.each(
  Object.entries({
    'a step-down': async ({ primary, secondaries }) => {
      await eventually(() => primary.command({ replSetStepDown: 10 }));
      await set.primaryAmong(secondaries);
    },
    'kill -9 of the primary': async ({ primary }, progress) => {
      await primary.kill();
      await progress().finally(primary.restart);
    },
    'SIGSTOP of the primary': async ({ primary }, progress) => {
      await primary.freeze();
      await progress().finally(primary.thaw);
    },
    'a lost majority': async ({ primary, secondaries }) => {
      await Promise.all(secondaries.map((member) => member.kill()));
      await eventually(async () => !(await primary.hello()).isWritablePrimary);
      await Promise.all(secondaries.map((member) => member.restart()));
    },
    'a partition with one instance on each side': async ({ primary, secondaries }) => {
      set.network.partition([primary.pid(), servers[0].child.pid], [...pidsOf(secondaries), servers[1].child.pid]);
      try {
        await set.primaryAmong(secondaries);
        const before = acknowledged.length;
        await eventually(async () => acknowledged.length >= before + 3);
      } finally {
        set.network.heal();
      }
    },
  }),
)('through %s nothing acknowledged is lost, nothing revoked is allowed, and nobody is signed out', async (_, fault) => {
  await underLoad(fault);

  for (const { url } of servers) {
    await eventually(async () => (await statusOf(new Client(url), '/ready')) === 200);
    const answers = await Promise.all(settled.map(([headers, path]) => statusOf(new Client(url, headers), path)));
    expect(answers).toEqual(settled.map(([, , due]) => due));
  }
  const entries = await allOf(admins[1], 'audit', 'kind target before after');
  const audited = new Set(
    entries.map(({ kind, target, before, after }) => `${kind} ${after?.id ?? before?.id ?? target}`),
  );
  expect(acknowledged.filter((it) => !audited.has(it))).toEqual([]);
});
