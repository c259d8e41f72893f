// Starts a review of the whole company while checks go on, and downloads it. REVIEW_ITEMS sets another size.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { GRANTS_PER_USER, groupCount, PASSWORD, userIdOf } from './dataset.js';
import { memoryDuring, peakRow } from './footprint.js';
import { Load } from './load.js';
import { number } from './report.js';
import { seededStore } from './seed.js';
import { startGatehouse } from './servers.js';
import { verify } from './workloads.js';

const ITEMS = Number(process.env.REVIEW_ITEMS ?? 100_000);
/** Each person is also in two groups. */
const ITEMS_PER_USER = GRANTS_PER_USER + 2;
const DAY_MS = 86_400_000;
/** The checks are about other people. */
const ADMIN = userIdOf(1);

async function signIn({ url }) {
  const body = new URLSearchParams({ username: ADMIN, password: PASSWORD });
  const response = await fetch(`${url}/signin`, { method: 'POST', body, redirect: 'manual' });
  const cookie = response.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
  const request = (path, init) =>
    fetch(url + path, { ...init, headers: { cookie, 'content-type': 'application/json' } });
  const graphql = async (query) => {
    const { data, errors } = await (
      await request('/graphql', { method: 'POST', body: JSON.stringify({ query }) })
    ).json();
    assert(!errors, JSON.stringify(errors));
    return data;
  };
  return { request, graphql };
}

async function timed(work) {
  const began = performance.now();
  return { result: await work(), seconds: (performance.now() - began) / 1000 };
}

/** Runs the load, a second at a time, for as long as the work takes. */
async function beside(load, work) {
  let isOver = false;
  const runs = [];
  const checking = async () => {
    while (!isOver) runs.push(await load.run(1));
  };
  const [outcome] = await Promise.all([timed(work).finally(() => (isOver = true)), checking()]);
  const rate = runs.reduce((sum, run) => sum + run.rate, 0) / runs.length;
  return { ...outcome, rate, p99Ms: Math.max(...runs.map((run) => run.p99Ms)) };
}

export async function reviewRows({ options }) {
  const users = Math.ceil(ITEMS / ITEMS_PER_USER / 100) * 100;
  const size = { name: `review-${users}`, users };
  const settings = { GATEHOUSE_SUPER_ADMINS: ADMIN };
  const server = await startGatehouse(await seededStore(size, options.folder), { ...options, settings });
  try {
    const admin = await signIn(server);
    const load = new Load(server, verify(size), join(options.folder, 'review.requests'));
    await load.checkSample();
    const before = await load.run(3);
    const dueAt = new Date(Date.now() + 14 * DAY_MS).toISOString();
    const start = `mutation { startReview(name: "Q1", on: {}, dueAt: "${dueAt}") { id csvPath progress { total } } }`;
    const { result: started, samples } = await memoryDuring(server, () => beside(load, () => admin.graphql(start)));
    const { id, csvPath, progress } = started.result.startReview;
    assert.equal(progress.total, users * ITEMS_PER_USER + groupCount(size) + 1, 'The review lacks items.');
    const page = await timed(() =>
      admin.graphql(`{ reviewItems(review: "${id}", limit: 50) { items { lastUsedAt } } }`),
    );
    const closed = await timed(() => admin.graphql(`mutation { closeReview(id: "${id}") { id } }`));
    const csv = await timed(async () => (await admin.request(csvPath)).text());
    assert.equal(csv.result.split('\r\n').length - 2, progress.total, 'The CSV lacks lines.');
    return [
      {
        what: `Starting a review of ${number(progress.total)} items, while checks go on`,
        figure: `${number(started.seconds)} s`,
        target: 'under a minute',
        isMet: started.seconds < 60,
      },
      peakRow('Peak memory meanwhile', samples),
      {
        what: '`/auth/verify` meanwhile',
        figure: `${number(started.rate)}/s, of ${number(before.rate)}/s before; p99 ${number(started.p99Ms)} ms in the worst second`,
      },
      {
        what: 'Its first 50 items, its close and its CSV',
        figure: `${number(page.seconds * 1000)} ms, ${number(closed.seconds)} s and ${number(csv.seconds)} s`,
      },
    ];
  } finally {
    await server.stop();
  }
}
