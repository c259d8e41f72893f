import { SetUpQueue } from '../../../adapters/graphql/limits/set-up-queue.ts';
import { HOUR_MS } from '../../../domain/durations.ts';

const settle = () => new Promise((resume) => setImmediate(resume));

test('four callers are served at once, and one who sends many waits behind the others', async () => {
  const [queue, begun, ends] = [new SetUpQueue(), [] as string[], [] as ((error: Error) => void)[]];
  const send = (userId) => queue.run(userId, 0, () => new Promise((_, fail) => begun.push(userId) && ends.push(fail)));
  for (const userId of [...Array(20).fill('a'), ...'bcde']) send(userId).catch(() => {});
  await expect(send('a')).rejects.toMatchObject({ code: 'RATE_LIMITED', reason: 'tooManySetUpsAtOnce' });
  await settle();
  expect(begun.join('')).toBe('abcd');
  for (const end of ends.slice(0, 3)) end(new Error('It failed.'));
  await settle();
  expect(begun.join('')).toBe('abcdea');
});

test('a caller is served 600 times an hour', async () => {
  const queue = new SetUpQueue();
  const send = (userId, now) => queue.run(userId, now, async () => 'done');
  for (let i = 0; i < 600; i++) await send('a', 0);
  await expect(send('a', HOUR_MS - 1)).rejects.toMatchObject({ reason: 'tooManySetUps' });
  expect([await send('b', HOUR_MS - 1), await send('a', HOUR_MS)]).toEqual(['done', 'done']);
});
