// Start-up time, and memory when idle and under load.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LARGE, PASSWORD } from './dataset.js';
import { send } from './load.js';
import { median, number, percent } from './report.js';
import { startGatehouse } from './servers.js';

const STARTS = 5;
const IDLE_MS = 3000;
const SOAK_LOADS = ['verify', 'can', 'can with inline values', 'check of 1,000', 'verify with a token'];
const SLICE_SECONDS = 3;

const under = (limit, unit, what, value) => ({
  what,
  figure: `${number(value)} ${unit}`,
  target: `under ${number(limit)} ${unit}`,
  isMet: value < limit,
});

async function startUpMs(storeFor, options) {
  const all = [];
  for (let i = 0; i < STARTS; i++) {
    const server = await startGatehouse(await storeFor(i), options);
    all.push(server.startMs);
    await server.stop();
  }
  return median(all);
}

async function idleAfter(server, request, expected) {
  if (request) assert.match(await (await send(server, request)).text(), expected);
  await sleep(IDLE_MS);
  return server.megabytes();
}

export async function startUpRows(stage) {
  const { options } = stage;
  const newStore = (name) => `sqlite:${join(options.folder, `new-${name}.db`)}`;
  const rows = [
    under(1500, 'ms', 'First start, which creates the store', await startUpMs(newStore, options)),
    under(1500, 'ms', 'Start on the large store', await startUpMs(() => stage.store(LARGE), options)),
  ];
  const query = `mutation { signIn(username: "apollo", password: "${PASSWORD}") { userId } }`;
  const signIn = { path: '/graphql', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ query }) };
  const graphiql = { path: '/graphql', headers: { accept: 'text/html' } };
  const server = await startGatehouse(newStore('idle'), options);
  rows.push(
    under(150, 'MB', 'Idle after the first start', await idleAfter(server)),
    under(150, 'MB', 'Idle after a sign-in', await idleAfter(server, signIn, /"userId":"apollo"/)),
    under(150, 'MB', 'Idle after opening GraphiQL too', await idleAfter(server, graphiql, /Gatehouse GraphiQL/)),
  );
  await server.stop();
  return rows;
}

/** Runs `work` while it reads the server's memory four times a second. */
export async function memoryDuring(server, work) {
  const samples = [];
  const timer = setInterval(() => samples.push(server.megabytes()), 250);
  const result = await work().finally(() => clearInterval(timer));
  return { result, samples };
}

export const peakRow = (what, samples) => under(250, 'MB', what, Math.max(...samples));

/** The loads take turns with no pause and no warm-up, so the rate includes each session's write once a minute. */
export async function soakRows(stage, { minutes }) {
  const loads = [];
  for (const name of SOAK_LOADS) loads.push(await stage.load(name));
  const signIn = await stage.load('sign-in');
  const end = performance.now() + minutes * 60_000;
  const verifyRates = [];
  const { samples } = await memoryDuring(signIn.server, async () => {
    while (performance.now() < end) {
      for (const load of loads) {
        const { rate } = await load.run(SLICE_SECONDS);
        if (load === loads[0]) verifyRates.push(rate);
      }
      await signIn.checkSample();
      console.error(`Soak: ${number(signIn.server.megabytes())} MB, verify ${number(verifyRates.at(-1))}/s`);
    }
  });
  // The first fifth is left out, since caches are still filling.
  const fifth = Math.floor(samples.length / 5);
  const [early, late] = [median(samples.slice(fifth, 2 * fifth)), median(samples.slice(-fifth))];
  return [
    peakRow(`Peak memory in ${minutes} min of mixed load`, samples),
    {
      what: 'Its last fifth, against its second',
      figure: `${percent(late / early)}: ${number(late)} MB against ${number(early)} MB`,
      target: 'flat: at most 105%',
      isMet: late / early <= 1.05,
    },
    {
      what: '`/auth/verify` in that time, on average',
      figure: `${number(verifyRates.reduce((a, b) => a + b) / verifyRates.length)}/s`,
    },
  ];
}
