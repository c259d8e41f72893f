// No request may hold the event loop for long, and ten times the data may cost about ten times as much.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readSettings } from '../../dist/adapters/container/settings/read-settings.js';
import { start } from '../../dist/adapters/container/start.js';
import { schema } from '../../dist/adapters/graphql/schema.js';
import { openSqliteStore } from '../../dist/adapters/stores/sqlite/sqlite-store.js';
import { extremeRequests, importRequest, USER_FILES } from '../support/extremes.js';
import { CALLERS, KNOWN, seedHeavyData, sentBy } from '../support/heavy-data.js';
import { range } from '../support/range.js';
import { rawRequest } from '../support/raw-http.js';
import { LARGE } from './dataset.js';
import { parserHolds } from './parsers.js';
import { median, number, times } from './report.js';
import { seededStore } from './seed.js';
import { startGatehouse } from './servers.js';
import { check } from './workloads.js';

const CHECKS = 30;
const SETTINGS = { GATEHOUSE_TRUSTED_PROXIES: '127.0.0.0/8,10.0.0.0/8', GATEHOUSE_FAILURES_PER_ADDRESS: '1000000' };

async function heavyServer(url, scale, options) {
  const store = await openSqliteStore(url.replace('sqlite:', ''), { isBulk: true });
  await seedHeavyData(store, scale).finally(() => store.close());
  return startGatehouse(url, { ...options, isProbed: true, settings: SETTINGS });
}

async function routesOfGatehouse() {
  const { http, close } = await start({ settings: readSettings({ store: 'memory:' }) }, () => {});
  await close();
  return http.routes.filter((route) => !route.startsWith('HEAD'));
}

async function timed(server, { path, method = 'POST', ...request }) {
  await server.longestHold();
  const began = performance.now();
  const answer = await rawRequest(server.url, path, { method, ...request, signal: AbortSignal.timeout(60_000) }).catch(
    (error) => {
      return ['EPIPE', 'ECONNRESET'].includes(error.code)
        ? { status: 413, body: '' }
        : assert.fail(`${brief(describe({ path, ...request }))}: ${error}`);
    },
  );
  const ms = performance.now() - began;
  assert(answer.status < 500, `${request.name} answered ${answer.status} ${answer.body.slice(0, 300)}`);
  return { ms, heldMs: await server.longestHold(), body: answer.body };
}

async function medianOf(count, measure) {
  const results = [];
  for (let i = 0; i < count; i++) results.push(await measure(i));
  return median(results);
}

/** The time of one `check` of 1,000 questions, once the server is warm. */
async function unitOf(server) {
  const { requests } = check(LARGE);
  const once = async (i) => (await timed(server, requests[i % requests.length])).ms;
  await medianOf(200, once);
  return medianOf(100, once);
}

function* everyRequest(routes, { seed, draws }) {
  for (const [name, file] of Object.entries(USER_FILES)) {
    for (const flags of ['', 'overwrite: true']) yield ['boss', importRequest(name, file, flags)];
  }
  for (const request of extremeRequests({ schema, routes, known: KNOWN, seed, count: draws })) {
    // The others would be refused before any work, or end the sessions of those who are yet to ask.
    const writes = request.body?.startsWith('{"query":"mutation');
    for (const caller of writes ? [null, 'manager', 'boss'] : CALLERS) yield [caller, request];
  }
}

async function holdRows(stageOptions, options) {
  const server = await heavyServer(await seededStore(LARGE, stageOptions.folder), 10, stageOptions);
  try {
    const unit = await unitOf(server);
    const holds = [];
    let peakMb = 0;
    for (const [caller, request] of everyRequest(await routesOfGatehouse(), options)) {
      const { heldMs } = await timed(server, sentBy(caller, request));

      holds.push({ name: request.name, heldMs, describe: () => `from ${caller}, ${describe(request)}` });
      peakMb = Math.max(peakMb, server.megabytes());
    }
    return [
      holdRow('extreme requests', holds, unit),
      { what: 'Peak memory after those requests', figure: `${number(peakMb)} MB` },
      holdRow('damaged inputs to our parsers', await parserHolds(stageOptions.folder, options), unit),
    ];
  } finally {
    await server.stop();
  }
}

function holdRow(what, holds, unit) {
  const longest = holds.sort((a, b) => b.heldMs - a.heldMs).slice(0, 10);
  for (const it of longest) console.error(`${number(it.heldMs)} ms, ${it.name}: ${brief(it.describe())}`);
  const [{ name, heldMs }] = longest;
  return {
    what: `The longest hold of the event loop by ${number(holds.length)} ${what}, against one \`check\` of 1,000`,
    figure: `${times(heldMs / unit)}: ${number(heldMs)} ms (${name}) against ${number(unit)} ms`,
    target: `at most ${times(CHECKS)}`,
    isMet: heldMs <= CHECKS * unit,
  };
}

const withoutRepeats = (text) => text.replace(/(.{1,20}?)\1{7,}/gs, '$1…');
const brief = (text) => `${withoutRepeats(text.slice(0, 4000)).slice(0, 250)} … ${withoutRepeats(text.slice(-150))}`;
const describe = ({ path, headers = {}, body = '' }) => `${path} ${Object.keys(headers)} ${body}`;

const questions = range(1000, (i) => ({
  permission: 'ReleaseNamespace',
  on: { app: 'big', namespace: `n${i % 500}` },
}));
const GROWING = {
  '`entitlements` for 5,000 grants in one app, against 500': [
    'holder',
    '{ entitlements(limit: 1) { items { scope } } }',
  ],
  '`resources` for the same': ['holder', '{ resources { items { name } } }'],
  '`check` of 1,000 for the same': [
    'holder',
    'query($questions: [Question!]!) { check(questions: $questions) { allowed } }',
    { questions },
  ],
  '`whoCan` for 500 people with 60 grants and 100 groups each, against 6 and 10': [
    'boss',
    '{ whoCan(permission: "ViewConfig", on: {app: "crowded"}, limit: 500) { items { user { userId } } } }',
  ],
  '`usersByIds` of one person 100 times, in 1,000 groups against 100': [
    'plain',
    'query($ids: [ID!]!) { usersByIds(userIds: $ids) { groups } }',
    { ids: range(100, () => 'colleague') },
  ],
};

async function growthRows(stageOptions) {
  const servers = [];
  try {
    for (const scale of [1, 10]) {
      servers.push(await heavyServer(`sqlite:${join(stageOptions.folder, `heavy-${scale}.db`)}`, scale, stageOptions));
    }
    const rows = [];
    for (const [what, [caller, query, variables]] of Object.entries(GROWING)) {
      const headers = { 'content-type': 'application/json' };
      const request = sentBy(caller, {
        name: what,
        path: '/graphql',
        headers,
        body: JSON.stringify({ query, variables }),
      });
      const once = async (server) => {
        const { ms, body } = await timed(server, request);
        assert(body.startsWith('{"data":{') && !body.includes('false'), `${what}: ${body.slice(0, 300)}`);
        return ms;
      };
      const [few, many] = [await medianOf(21, () => once(servers[0])), await medianOf(21, () => once(servers[1]))];
      const figure = `${times(many / few)}: ${number(many)} ms against ${number(few)} ms`;
      rows.push({ what, figure, target: 'at most about 10x (12x)', isMet: many <= 12 * few });
    }
    return rows;
  } finally {
    for (const server of servers) await server.stop();
  }
}

export async function extremeRows(stage, options) {
  return [...(await growthRows(stage.options)), ...(await holdRows(stage.options, options))];
}
