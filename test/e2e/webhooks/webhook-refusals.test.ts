import express from 'express';
import { sentenceOf } from '../../../adapters/notices/entry-sentence.ts';
import { WebhookReceiver } from '../../../adapters/notices/webhook-receiver.ts';
import { openMemoryStore } from '../../../adapters/stores/memory/memory-store.ts';
import { nodeSecrets } from '../../../adapters/system/node-secrets.ts';
import { AuditDelivery } from '../../../application/notices/audit-delivery.ts';
import { anEntry } from '../../contracts/records.ts';
import { numbered } from '../../support/access.ts';
import { TestClock } from '../../support/gatehouse.ts';
import { startLocalServer } from '../../support/local-server.ts';
import { atEnd } from '../../support/running.ts';
import { startReceiver, WEBHOOK_SECRET } from './webhook-receiver.ts';

const SECRET_PATH = '/hooks/T0123/s3cr3t-0f-th3-ch4t';

/** These entries wait for a real receiver. The test runs the rounds, so it waits for no pause. */
async function deliveryOf(ids, { format = 'entry', origin, fieldsOf = () => ({}) }: any = {}) {
  const [store, clock, receiver, setAside] = [openMemoryStore(), new TestClock(), await startReceiver(), []];
  const url = new URL(SECRET_PATH, origin ?? (receiver.settings as any).webhookUrl);
  const key = Buffer.from(WEBHOOK_SECRET.slice('whsec_'.length), 'base64');
  const client = new WebhookReceiver({ url, key, format, proxy: undefined, ca: undefined, timeoutMs: 10_000 });
  atEnd(() => client.close());
  const note = async ({ id }, { message }, tries) => void setAside.push({ id, message, tries });
  const delivery = new AuditDelivery(store.audit, store.bookmarks, client, [], clock, nodeSecrets, note);
  await delivery.begin(clock.time);
  await store.audit.insert(ids.map((id, i) => anEntry({ id, at: clock.time + i, ...fieldsOf(id) })));
  clock.advance(5000);
  const rounds = async (count) => {
    for (let i = 0; i < count; i++) await delivery.round().catch(() => {});
  };
  return { receiver, delivery, setAside, rounds, arrived: () => receiver.events.map(({ data }) => data.id) };
}

test("an entry that is refused is set aside with the receiver's words, less the address's secret", async () => {
  const { receiver, delivery, setAside, rounds, arrived } = await deliveryOf(['a', 'large', 'b']);
  const page = `<html><pre>request entity\ntoo large at ${SECRET_PATH}</pre></html>`;
  receiver.refusalOf = async ({ data }) => data.id === 'large' && [413, page];
  await rounds(2);
  expect([arrived(), await delivery.describeBacklog()]).toMatchObject([
    ['a'],
    { count: 2, problem: { reason: 'webhookRefusesEntry' } },
  ]);
  await rounds(2);
  expect([arrived(), setAside, await delivery.describeBacklog()]).toEqual([
    ['a', 'b'],
    [{ id: 'large', message: expect.stringMatching(/413: request entity too large at …$/), tries: 3 }],
    { count: 0, problem: null },
  ]);
});

test('an entry of 107 kB is set aside by the default body limit of Express, and the others arrive in order', async () => {
  const arrived = [];
  const app = express().set('env', 'test').use(express.json());
  app.post(SECRET_PATH, ({ body }, response) => response.json(arrived.push(body.data.id)));
  const server = await startLocalServer(app);
  atEnd(server.close);
  const fieldsOf = (id) => id === 'large' && { after: { members: numbered('m'.repeat(101), 1000) } };
  const { setAside, rounds } = await deliveryOf(['a', 'large', 'b', 'c'], { origin: server.url, fieldsOf });
  await rounds(4);
  expect([arrived, setAside]).toEqual([
    ['a', 'b', 'c'],
    [{ id: 'large', message: expect.stringMatching(/413: .*request entity too large/), tries: 3 }],
  ]);
});

test('a receiver that refuses every entry, as for a wrong secret, has ten set aside and the rest kept', async () => {
  const ids = numbered('e', 14);
  const { receiver, setAside, rounds, arrived } = await deliveryOf(ids);
  receiver.status = 400;
  await rounds(42);
  receiver.status = 204;
  await rounds(2);
  expect([setAside.map(({ id }) => id), arrived()]).toEqual([ids.slice(0, 10), ids.slice(10)]);
});

test.each([403, 500])('entries that get %i are set aside once the receiver takes a later one', async (status) => {
  const { receiver, setAside, rounds, arrived } = await deliveryOf(['bad1', 'bad2', 'a', 'b', 'bad3', 'c']);
  receiver.refusalOf = async ({ data }) => data.id.startsWith('bad') && [status, 'No'];
  await rounds(15);
  expect([setAside.map(({ id }) => id), arrived().sort()]).toEqual([
    ['bad1', 'bad2'],
    ['a', 'b', 'c'],
  ]);
});

test.each([401, 429, 500, 503])('nothing is set aside or overtaken while every entry gets %i', async (status) => {
  const { receiver, setAside, rounds, arrived } = await deliveryOf(['a', 'b', 'c']);
  receiver.status = status;
  await rounds(9);
  receiver.status = 204;
  await rounds(3);
  expect([setAside, arrived()]).toEqual([[], ['a', 'b', 'c']]);
});

test.each([
  [5, 1],
  [100, 16],
])('of %i entries for a receiver that takes 50 ms, up to %i are posted at once, each once', async (count, atOnce) => {
  const ids = numbered('e', count);
  const { receiver, rounds, arrived } = await deliveryOf(ids);
  let [open, most] = [0, 0];
  receiver.refusalOf = async () => {
    most = Math.max(most, ++open);
    await new Promise((resolve) => setTimeout(resolve, 50));
    open--;
  };
  await rounds(2);
  expect(arrived().sort()).toEqual([...ids].sort());
  // At 50 ms, 100 entries a second take five at once.
  expect(most).toBeGreaterThanOrEqual(Math.min(atOnce, 6));
  expect(most).toBeLessThanOrEqual(atOnce);
});

describe('the text format', () => {
  const granted = (target, reason) =>
    anEntry({
      kind: 'grant.created',
      actor: 'ann_lee',
      target,
      before: null,
      after: { id: 'x', role: '_entry', scope: { _portal: 'wiki' }, expiresAt: null, reason },
    });

  test('posts a sentence and nothing else, signed as ever', async () => {
    const { receiver, rounds } = await deliveryOf(['a'], { format: 'text' });
    await rounds(1);
    expect(receiver.events).toEqual([{ text: expect.stringMatching(/^Gatehouse: .+\.$/) }]);
    expect(sentenceOf(granted('李伟', 'Incident 7'))).toBe(
      'Gatehouse: ann_lee granted a role to 李伟 (role: entry; on: portal wiki; reason: Incident 7).',
    );
  });

  test('tells a group from a user, and the use of a recovery code from a change of factors', () => {
    expect(sentenceOf({ ...granted('devs', null), targetType: 'group' })).toContain(
      'granted a role to the group devs (',
    );
    const codes = (before, after) => ({ before: { recoveryCodes: before }, after: { recoveryCodes: after } });
    const updated = { ...granted('joy', null), kind: 'factor.updated' };
    expect(sentenceOf({ ...updated, ...codes(10, 9) })).toContain('used a recovery code of joy');
    expect(sentenceOf({ ...updated, ...codes(9, 10) })).toContain('changed the second factors of joy');
  });

  test("keeps users' text from mentioning, linking, marking up or starting a line", () => {
    const text = '@channel <!here> <https://a.test|b> [c](https://a.test) *d* _e_ `f` ~g &lt; $&\n# h\u202e';
    const sentence = sentenceOf(granted(text, text)).replace('ann_lee', '');
    expect(sentence).toContain('＠channel ＜!here＞');
    expect(sentence).not.toMatch(/[@<>[\]*_`~&#|\n\u202e]|:\/\//);
  });

  test('stays short for the largest entry', () => {
    const entry = anEntry({ kind: 'group.members_added', after: { members: numbered('m'.repeat(100), 1000) } });
    expect(sentenceOf(entry)).toMatch(/^.{100,1500} and 990 more\)\.$/);
  });
});
