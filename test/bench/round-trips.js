// Counts the commands that each kind of request sends to MongoDB, on the wire.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { PASSWORD, range } from './dataset.js';
import { send } from './load.js';
import { startGatehouse } from './servers.js';

const OP_MSG = 2013;
/** Past the header, the flags, the section's kind, the document's length and its first field's type. */
const COMMAND_NAME_OFFSET = 26;
const DRIVER_CHATTER = ['hello', 'ismaster', 'isMaster', 'endSessions'];
const REPEATS = 5;

async function startCountingProxy(port) {
  const commands = [];
  const proxy = createServer((client) => {
    const upstream = connect(port, '127.0.0.1');
    for (const socket of [client, upstream])
      socket.on('error', () => {}).on('close', () => [client, upstream].map((it) => it.destroy()));
    let bytes = Buffer.alloc(0);
    client.on('data', (chunk) => {
      bytes = Buffer.concat([bytes, chunk]);
      for (; bytes.length >= 4 && bytes.length >= bytes.readInt32LE(0); bytes = bytes.subarray(bytes.readInt32LE(0))) {
        const name = bytes.toString('utf8', COMMAND_NAME_OFFSET, bytes.indexOf(0, COMMAND_NAME_OFFSET));
        if (bytes.readInt32LE(12) === OP_MSG && !DRIVER_CHATTER.includes(name)) commands.push(name);
      }
    });
    client.pipe(upstream).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return { commands, port: proxy.address().port, close: () => proxy.close() };
}

const basic = (userId) => ({ authorization: `Basic ${btoa(`${userId}:${PASSWORD}`)}` });
const graphql = (headers, query, variables) => ({
  path: '/graphql',
  headers: { ...headers, 'content-type': 'application/json' },
  body: JSON.stringify({ query, variables }),
});

async function expectSuccess(server, request) {
  const response = await send(server, request);
  const body = await response.text();
  assert(response.ok && !/"errors"|false/.test(body), `${request.path} answered ${response.status} ${body}`);
  return { body, headers: response.headers };
}

/** Requests of a user who is allowed through a group. */
async function prepareRequests(server) {
  const setUp = `mutation {
    createOrUpdateUser(input: {username: "ann", password: "${PASSWORD}"}) { userId }
    createGroup(name: "team") { name }
    addGroupMembers(group: "team", userIds: ["ann"]) { name }
    grantRole(to: {group: "team"}, role: "Viewer", on: {app: "shop"}) { id }
  }`;
  await expectSuccess(server, graphql(basic('apollo'), setUp));
  const signIn = graphql({}, `mutation { signIn(username: "ann", password: "${PASSWORD}") { userId } }`);
  const cookie = { cookie: (await expectSuccess(server, signIn)).headers.get('set-cookie').split(';')[0] };
  const { body } = await expectSuccess(server, graphql(cookie, 'mutation { createToken(name: "script") { secret } }'));
  const path = '/auth/verify?permission=ViewConfig&app=shop';
  const questions = range(1000, (i) => ({ permission: 'ViewConfig', on: { app: 'shop', namespace: `ns-${i}` } }));
  return {
    '`/auth/verify` with a cookie': { path, headers: cookie },
    '`/auth/verify` with a token': {
      path,
      headers: { authorization: `Bearer ${JSON.parse(body).data.createToken.secret}` },
    },
    '`/auth/verify` with repeated Basic': { path, headers: basic('ann') },
    '`can`': graphql(cookie, '{ can(permission: "ViewConfig", on: {app: "shop"}) }'),
    '`check` of 1,000': graphql(cookie, 'query($all: [Question!]!) { check(questions: $all) { allowed } }', {
      all: questions,
    }),
  };
}

/** For each kind of request, the names of its commands. `port` is that of a MongoDB on this machine. */
export async function countRoundTrips(port, options) {
  const proxy = await startCountingProxy(port);
  let server;
  try {
    server = await startGatehouse(`mongodb://127.0.0.1:${proxy.port}/round_trips?directConnection=true`, options);
    const counts = {};
    for (const [name, request] of Object.entries(await prepareRequests(server))) {
      const runs = [];
      // A subject's grants are cached shortly after the second question about it.
      for (let i = 0; i < 3; i++) await expectSuccess(server, request).then(() => sleep(200));
      for (let i = 0; i < REPEATS; i++) {
        proxy.commands.length = 0;
        await expectSuccess(server, request);
        runs.push([...proxy.commands]);
      }
      // The median, since once a minute a request also writes down that the session or token was used.
      counts[name] = runs.sort((a, b) => a.length - b.length)[REPEATS >> 1];
    }
    return counts;
  } finally {
    await server?.stop();
    proxy.close();
  }
}
