import { type Contract, collectionContract, expectOneWinner, expectPages, scanned } from './contract.ts';
import { AWKWARD, aSubject, BROKEN, NOW, nextId } from './records.ts';

const aRequest = (fields = {}): any => ({
  id: nextId(),
  requester: aSubject(),
  role: 'Viewer',
  scope: { app: 'shop' },
  resourceCreatedAt: null,
  minutes: 60,
  reason: 'Why not',
  createdAt: NOW,
  expiresAt: NOW + 1000,
  stage: 'pending',
  outcome: null,
  ...fields,
});
const OUTCOME = { at: NOW, by: '$ann', note: '$note', grantedUntil: NOW + 1 };

export const requestsContract: Contract = (store) => {
  const requests = () => store().requests;

  collectionContract(requests, {
    make: () => aRequest(),
    unusual: () =>
      [...AWKWARD, ...BROKEN].map((text) =>
        aRequest({ scope: { env: text, app: text }, reason: text, outcome: { ...OUTCOME, note: text } }),
      ),
    rivals: { id: ({ id }) => aRequest({ id }) },
  });

  test('lists by each filter, newest first', async () => {
    const first = aRequest({ expiresAt: NOW });
    const second = aRequest({ requester: first.requester, scope: { _portal: 'wiki', _area: 'main' }, stage: 'denied' });
    const third = aRequest({ scope: {}, stage: 'granting' });
    await requests().insert([second, third, first]);
    for (const [filter, expected] of [
      [{}, [third, second, first]],
      [{ requesterUids: [first.requester.uid] }, [second, first]],
      [{ requesterUids: [first.requester.uid], stages: ['pending', 'granting'] }, [first]],
      [{ requesterUids: [first.requester.uid, third.requester.uid], stages: ['denied', 'granting'] }, [third, second]],
      [{ requesterUids: [] }, []],
      [{ stages: ['pending', 'granting'] }, [third, first]],
      [{ attributes: ['app=shop', '_portal=wiki'] }, [second, first]],
      [{ attributes: [] }, []],
      [{ stages: ['pending'], dueBy: NOW }, [first]],
      [{ dueBy: NOW - 1 }, []],
    ] as any)
      await expectPages((page) => requests().list(filter, page), expected);
  });

  test('of several who move it from one stage, one does', async () => {
    const request = aRequest();
    const next = { ...request, stage: 'granting', outcome: OUTCOME };
    expect(await requests().advance('pending', next)).toBe(false);
    await requests().insert([request]);
    await expectOneWinner(() => requests().advance('pending', next));
    expect([await requests().findById(request.id), await requests().findById('other')]).toEqual([next, null]);
  });

  test('removes one, and the old ones', async () => {
    const [kept, unwanted] = [aRequest({ expiresAt: NOW }), aRequest()];
    await requests().insert([kept, unwanted, aRequest({ expiresAt: NOW - 1 })]);
    await requests().remove(unwanted.id);
    expect([await requests().removeBefore(NOW), await scanned(requests())]).toEqual([1, [kept]]);
  });
};
