import { EventEmitter } from 'node:events';
import { jest } from '@jest/globals';
import { ReplicaSetView } from '../../adapters/stores/mongodb/replica-set.ts';

const member = (me, primary, { term = 2, majorityTerm = term } = {}) => ({
  ...{ setName: 'gate', hosts: ['a', 'b', 'c'], me, primary, isWritablePrimary: me === primary },
  lastWrite: { opTime: { t: term }, majorityOpTime: { t: majorityTerm } },
});

function viewAfter(replies) {
  const client = new EventEmitter();
  const view = new ReplicaSetView(client as any);
  for (const [i, reply] of replies.entries()) client.emit('serverHeartbeatSucceeded', { connectionId: `${i}`, reply });
  return { view, client };
}

afterEach(() => jest.restoreAllMocks());

test.each([
  ['a standalone server', true, [{ isWritablePrimary: true }]],
  ['a set of one', true, [{ ...member('a', 'a'), hosts: ['a'] }]],
  ['a primary and one follower', true, [member('a', 'a'), member('b', 'a')]],
  ['a primary alone, as by a direct connection', false, [member('a', 'a')]],
  ['a primary that is reached under two names', false, [member('a', 'a'), member('a', 'a')]],
  ['a primary that nobody follows', false, [member('a', 'a'), member('b', undefined), member('c', undefined)]],
  ['two primaries', false, [member('a', 'a'), member('b', 'a'), member('c', 'c', { term: 3 })]],
  ['no primary', false, [member('b', 'a'), member('c', 'a')]],
  ['a new primary whose majority view lags', false, [member('a', 'a', { majorityTerm: 1 }), member('b', 'a')]],
])('with %s, a majority read is trusted: %s', (_, isTrusted, replies) => {
  expect(viewAfter(replies).view.undisputedPrimary() !== null).toBe(isTrusted);
});

test('a member counts no more once its heartbeat fails, or three seconds after its last', () => {
  const [failed, silent] = [0, 1].map(() => viewAfter([member('a', 'a'), member('b', 'a')]));
  failed.client.emit('serverHeartbeatFailed', { connectionId: '1' });
  expect([failed, silent].map(({ view }) => view.undisputedPrimary())).toEqual([null, 'a 2']);
  jest.spyOn(performance, 'now').mockReturnValue(performance.now() + 3000);
  expect(silent.view.undisputedPrimary()).toBeNull();
});
