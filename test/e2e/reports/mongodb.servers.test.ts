import { serveCli } from '../../support/cli.ts';
import { Client } from '../../support/client.ts';
import { eventually } from '../../support/eventually.ts';
import { ADMIN_PASSWORD, environmentOf, PASSWORD, TEST_SETTINGS } from '../../support/gatehouse.ts';
import { assertPastEqualsThen } from '../../support/history-property.ts';
import { startMongo } from '../../support/mongodb.ts';
import { assertPeriodIsUnion } from '../../support/period-property.ts';
import { atEnd } from '../../support/running.ts';
import { startReceiver } from '../webhooks/webhook-receiver.ts';

let mongo;
beforeAll(async () => {
  mongo = await startMongo();
}, 120_000);
afterAll(() => mongo?.stop());

test(
  'each answer about the past equals the one that was given then',
  () => assertPastEqualsThen(() => mongo.url(), { seed: 20, numRuns: 3 }),
  240_000,
);

test(
  "a period's report is the union of the reports on its instants",
  () => assertPeriodIsUnion(() => mongo.url(), { seed: 50, numRuns: 3 }),
  240_000,
);

test('of requests and of decisions on two instances at once one wins, and its entries reach the webhook, also when an instance is killed', async () => {
  const receiver = await startReceiver();
  const env = environmentOf({ ...TEST_SETTINGS, ...receiver.settings, store: mongo.url() });
  const servers = [await serveCli({ env }), await serveCli({ env })];
  for (const server of servers) atEnd(() => server.stop('SIGKILL'));
  const admins = await Promise.all(servers.map(({ url }) => new Client(url).signIn('apollo', ADMIN_PASSWORD)));
  await admins[0].data(
    `mutation { createOrUpdateUser(input: { username: "bob", password: "${PASSWORD}" }) { userId } }`,
  );
  const bob = await new Client(servers[1].url).signIn('bob', PASSWORD);
  const bobs = [bob, await new Client(servers[0].url).signIn('bob', PASSWORD)];
  receiver.status = 0;
  const ids = [];
  for (let round = 0; round < 10; round++) {
    const on = `{ app: "app${round}" }`;
    const ask = `mutation { requestAccess(role: "Viewer", on: ${on}, minutes: 5, reason: "Why") { id isRepeat } }`;
    const asked = await Promise.all([...bobs, ...bobs].map(async (it) => (await it.data(ask)).requestAccess));
    const [{ id }] = asked;
    expect([asked.map((it) => it.id), asked.filter(({ isRepeat }) => !isRepeat).length]).toEqual([
      Array(4).fill(id),
      1,
    ]);
    const decide = (i) =>
      admins[i % 2].graphql(`mutation { decideRequest(id: "${id}", approve: ${(i + round) % 4 < 2}) { status } }`);
    const winners = (await Promise.all([0, 1, 2, 3, 4, 5, 6, 7].map(decide))).filter(({ code }) => code !== 'CONFLICT');
    const { can } = await bob.data(`{ can(permission: "ViewConfig", on: ${on}) }`);
    expect(winners.map(({ data }) => data.decideRequest.status)).toEqual([can ? 'APPROVED' : 'DENIED']);
    ids.push(id);
  }
  await eventually(async () => receiver.attempts.length > 0);
  await servers[0].stop('SIGKILL');
  receiver.status = 204;
  const decided = () => [
    ...new Set(receiver.events.filter(({ type }) => /approved|denied/.test(type)).map(({ data }) => data.after.id)),
  ];
  await eventually(async () => decided().length === ids.length);
  expect(decided()).toEqual(ids);
}, 180_000);
