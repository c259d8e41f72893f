import { openMemoryStore } from '../../../adapters/stores/memory/memory-store.ts';
import { nodeSecrets } from '../../../adapters/system/node-secrets.ts';
import { AuditDelivery } from '../../../application/notices/audit-delivery.ts';
import { trustedCall } from '../../../application/use-case/call.ts';
import { anEntry } from '../../contracts/records.ts';
import { runCli } from '../../support/cli.ts';
import { basic } from '../../support/client.ts';
import { eventually } from '../../support/eventually.ts';
import { startGatehouse, TestClock } from '../../support/gatehouse.ts';
import { ownFolder, ownServer } from '../../support/running.ts';
import { startReceiver } from './webhook-receiver.ts';

const until = (check) => eventually(async () => (await check()) ?? true, 40_000);
const createGroup = (server, name) => server.useCases.createGroup({ name }, trustedCall('(shell)'));
const backlogOf = async (server) =>
  Number(/^gatehouse_webhook_backlog (\S+)/m.exec(await server.deps.metrics.render())[1]);

test('entries arrive signed and in order, wait out an outage and a redirect, and the backlog shows', async () => {
  const receiver = await startReceiver();
  const server = await ownServer({
    ...receiver.settings,
    webhookUrl: receiver.settings.webhookUrl.replace('//', '//log:p%40ss@'),
    webhookKinds: 'group.*, user.created',
  });
  await server.admin();
  await until(() =>
    expect(receiver.events).toMatchObject([{ type: 'user.created', data: { target: 'apollo', confirmed: true } }]),
  );
  expect(receiver.attempts[0]).toMatchObject({
    url: '/in?key=1',
    headers: { 'webhook-id': receiver.events[0].data.id, authorization: basic('log', 'p@ss') },
  });
  receiver.status = 302;
  for (const name of ['一', 'two']) await createGroup(server, name);
  await until(() => expect(receiver.attempts.length).toBeGreaterThan(2));
  expect([
    await backlogOf(server),
    new Set(receiver.attempts.slice(1).map(({ url, headers }) => url + headers['webhook-id'])).size,
  ]).toEqual([2, 1]);
  receiver.status = 204;
  await until(async () =>
    expect([receiver.targetsOf('group.created'), await backlogOf(server)]).toEqual([['一', 'two'], 0]),
  );
}, 60_000);

test('a receiver that never answers holds up no request and no stop, and what a command wrote meanwhile is sent after a restart', async () => {
  const receiver = await startReceiver();
  const settings = { ...receiver.settings, store: `sqlite:${await ownFolder()}/gatehouse.db` };
  receiver.status = 0;
  const first = await startGatehouse(settings);
  await until(() => expect(receiver.attempts).toHaveLength(1));
  await createGroup(first, 'before');
  await first.close();
  await runCli(['user', 'add', 'meanwhile', '--store', settings.store]);
  receiver.status = 204;
  await ownServer(settings);
  await until(() =>
    expect([receiver.targetsOf('group.created'), receiver.targetsOf('user.created')]).toEqual([
      ['before'],
      ['apollo', 'meanwhile'],
    ]),
  );
}, 60_000);

test.each([
  [{ webhookUrl: 'https://logs.test' }, /needs GATEHOUSE_WEBHOOK_SECRET/],
  [{ webhookUrl: 'http://logs.test/hunter2' }, /^GATEHOUSE_WEBHOOK_URL must be an https(?!.*hunter2)/],
  [{ webhookSecret: 'whsec_c2hvcnQ=' }, /24 to 64 bytes/],
  [{ webhookKinds: 'grants.*' }, /must list kinds/],
])('%j stops the start', (settings, message) => expect(startGatehouse(settings)).rejects.toThrow(message));

describe('instances that share a log', () => {
  const MINUTE = 60_000;
  let [store, clock, sent, one, other] = [];
  const receiver = { send: async ({ id }) => void sent.push(id) };
  const write = async (id, fields = {}) => store.audit.insert([anEntry({ id, at: clock.time, ...fields })]);
  const rounds = async (count, ...instances) => {
    for (let i = 0; i < count; i++) await Promise.all(instances.map((it) => it.round()));
  };
  beforeEach(async () => {
    [store, clock, sent] = [openMemoryStore(), new TestClock(), []];
    [one, other] = [1, 2].map(() => new AuditDelivery(store.audit, store.bookmarks, receiver, [], clock, nodeSecrets));
    await write('old', { at: clock.time - 1 });
    await Promise.all([one.begin(clock.time), other.begin(clock.time)]);
  });

  test('send each entry once while nothing fails, however many share a millisecond', async () => {
    const ids = Array.from({ length: 250 }, (_, i) => `e${1000 + i}`);
    for (const id of ids) await write(id);
    await rounds(25, one, other);
    expect([sent, await one.backlog()]).toEqual([ids, 0]);
  });

  test('go back for an entry that was stored late, and are not led ahead by a wrong clock', async () => {
    clock.advance(10 * MINUTE);
    await write('ahead', { at: clock.time + 120 * MINUTE });
    await write('b');
    await rounds(2, one);
    await write('a', { at: clock.time - 5 * MINUTE });
    await write('a2');
    await rounds(12, one);
    clock.advance(120 * MINUTE);
    await rounds(12, one);
    expect(sent).toEqual(['b', 'a', 'a2', 'ahead']);
  });

  test('wait for the outcome of a change, but not for ever', async () => {
    for (const id of ['a refused', 'b unknown']) await write(id, { confirmed: false });
    await rounds(3, one);
    await store.audit.discard(['a refused']);
    expect(sent).toEqual([]);
    clock.advance(10_000);
    await rounds(1, one);
    expect(sent).toEqual(['b unknown']);
  });

  test('find a late entry although one that was passed has been taken back', async () => {
    await write('refused', { confirmed: false });
    await write('z');
    clock.advance(10_000);
    await rounds(2, one);
    await store.audit.discard(['refused']);
    await write('late', { at: clock.time - 10_000 });
    await rounds(12, one);
    expect(sent).toEqual(['refused', 'z', 'late']);
  });

  test('take over from one that died while sending', async () => {
    await write('a');
    clock.advance(1000);
    void new AuditDelivery(
      store.audit,
      store.bookmarks,
      { send: () => new Promise(() => {}) },
      [],
      clock,
      nodeSecrets,
    ).round();
    await new Promise(setImmediate);
    await rounds(3, other);
    expect(sent).toEqual([]);
    clock.advance(15_000);
    await rounds(1, other);
    expect(sent).toEqual(['a']);
  });
});
