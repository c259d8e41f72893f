import type { AuditEntry } from '../../domain/audit/audit-entry.ts';
import { type AuditFilter, NO_END } from '../../domain/audit/audit-log.ts';
import { type Contract, collectionContract, expectPages, scanned } from './contract.ts';
import { AWKWARD, anEntry, BROKEN, LOOKALIKES, NOW, times } from './records.ts';

export const auditContract: Contract = (store) => {
  const audit = () => store().audit;

  async function expectFound(filter: AuditFilter, expected: AuditEntry[]): Promise<void> {
    await expectPages((page) => audit().search(filter, page), expected);
    expect(await audit().count(filter)).toBe(expected.length);
  }

  collectionContract(audit, {
    make: () => anEntry(),
    unusual: () => [
      anEntry({ actor: null, via: null, target: null, confirmed: false }),
      ...[...AWKWARD, ...BROKEN, '', '_id'].map((text) =>
        anEntry({ target: text, before: {}, after: { [text]: [{ [text]: text }, null, 1.5, true, []] } }),
      ),
    ],
    rivals: { id: ({ id }) => anEntry({ id, target: 'rival' }) },
  });

  test('searches and counts by each filter, newest first', async () => {
    const last = anEntry({ at: NOW + 2, actor: 'Ada', target: '张三' });
    const second = anEntry({ at: NOW + 1, actor: 'ADA', target: 'Bob', kind: 'user.deleted' });
    const third = anEntry({ at: NOW + 1, actor: 'adam', target: 'bob' });
    const first = anEntry({ at: NOW, actor: null, target: null, kind: 'signin.failed', confirmed: false });
    await audit().insert([third, first, last, second]);
    await expectFound({}, [last, third, second, first]);
    await expectFound({ actor: undefined, kind: undefined, from: 0 }, [last, third, second, first]);
    await expectFound({ actor: 'aDa' }, [last, second]);
    await expectFound({ actor: '' }, []);
    await expectFound({ target: 'BOB' }, [third, second]);
    await expectFound({ target: '张三' }, [last]);
    await expectFound({ kind: 'user.created' }, [last, third]);
    await expectFound({ from: NOW + 1 }, [last, third, second]);
    await expectFound({ to: NOW + 1 }, [first]);
    await expectFound({ actor: 'ada', target: 'bob', kind: 'user.deleted', from: NOW, to: NOW + 2 }, [second]);
    await expectFound({ actor: 'ada', kind: 'signin.failed' }, []);
  });

  test('names are matched whole and literally', async () => {
    await audit().insert([...AWKWARD, ...LOOKALIKES].map((text) => anEntry({ actor: text, target: text })));
    for (const text of AWKWARD) expect(await audit().count({ actor: text, target: text })).toBe(1);
    for (const text of BROKEN) expect(await audit().count({ actor: text })).toBe(0);
  });

  test('only an unconfirmed entry can be discarded', async () => {
    const [confirmed, discarded, open] = times(3, () => anEntry({ confirmed: false }));
    await audit().insert([confirmed, discarded, open]);
    await audit().confirm([]);
    await audit().discard([]);
    await audit().confirm([confirmed.id, 'gone']);
    await audit().discard([confirmed.id, discarded.id, 'gone']);
    await expectFound({}, [open, { ...confirmed, confirmed: true }]);
  });

  test('retention removes any number of entries from before the time', async () => {
    const kept = anEntry({ at: NOW });
    await audit().insert([kept, ...times(1050, () => anEntry({ at: NOW - 1 }))]);
    expect(await audit().removeBefore(NOW)).toBe(1050);
    expect(await scanned(audit())).toEqual([kept]);
  });

  test('searches by what an entry mentions, also once it is confirmed, and forgets that with it', async () => {
    const scope = { app: '$shop', env: 'PRO' };
    const given = anEntry({ kind: 'grant.created', after: { role: 'Viewer', scope }, confirmed: false });
    const revoked = anEntry({
      at: NOW + 1,
      kind: 'grant.revoked',
      before: { role: 'Master', scope: { app: '$shop' } },
    });
    const portal = anEntry({ kind: 'portal.created', targetType: 'portal', target: 'Wiki' });
    await audit().insert([given, revoked, portal, anEntry()]);
    await audit().confirm([given.id]);
    await expectFound({ mentions: ['app=$shop'] }, [revoked, { ...given, confirmed: true }]);
    await expectFound({ mentions: ['app=$shop', 'role:Master'], kind: 'grant.revoked', actor: 'Apollo' }, [revoked]);
    await expectFound({ mentions: ['_portal=wiki'] }, [portal]);
    await audit().removeBefore(NOW + 1);
    await expectFound({ mentions: ['env=PRO'] }, []);
  });

  test('finds the entries that have any of several matches, each once and within its time', async () => {
    const joining = (at: number, target: string, members: string[]) =>
      anEntry({ at, kind: 'group.members_added', actor: 'root', targetType: 'group', target, after: { members } });
    const all = [
      joining(NOW + 4, 'Ops', ['Ann']),
      joining(NOW + 3, 'dev', ['Ann', '张三']),
      joining(NOW + 2, 'Ops', ['bob']),
      joining(NOW + 1, 'Ops', ['Ann']),
      anEntry({ at: NOW, actor: 'Ann', target: 'Ann' }),
    ];
    await audit().insert(all);
    const match = (mentions: string[], from = 0, to = NO_END) => ({ mentions, from, to });
    const expectAny = (matches, filter, places: number[]) =>
      expectPages(
        (page) => audit().searchAny(matches, filter, page),
        places.map((i) => all[i]),
      );
    await expectAny([], {}, []);
    await expectAny([match(['person:ann'])], {}, [0, 1, 3, 4]);
    await expectAny([match(['person:张三']), match(['members of:ops'], NOW + 1, NOW + 4)], {}, [1, 2, 3]);
    await expectAny([match(['person:ann']), match(['members of:ops'])], {}, [0, 1, 2, 3, 4]);
    await expectAny([match(['members of:ops', 'person:ann']), match(['person:bob'])], { actor: 'ROOT' }, [0, 2, 3]);
    await expectAny([match(['person:ann'])], { kind: 'user.created', target: 'ann' }, [4]);
    const many = Array.from({ length: 1000 }, (_, i) => match([`members of:group${i}`]));
    await expectAny([...many, match(['members of:dev'])], {}, [1]);
  });

  test('lists from a position on, oldest first', async () => {
    const [third, first, second] = [anEntry({ at: NOW + 1 }), anEntry(), anEntry()];
    await audit().insert([second, third, first]);
    expect(await audit().listAfter({ at: NOW, id: '' }, 2)).toEqual({ items: [first, second], hasMore: true });
    expect(await audit().listAfter(first, 2)).toEqual({ items: [second, third], hasMore: false });
  });
};
