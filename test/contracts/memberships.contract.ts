import { type Contract, expectPages } from './contract.ts';
import { ALL, aGroup, anAccount, times } from './records.ts';

const OPS = { uid: 'g1', name: '运维' };
const DEVS = { uid: 'g2', name: '$devs' };

export const membershipsContract: Contract = (store) => {
  const memberships = () => store().memberships;
  const groupsOf = async (uid: string) => (await store().users.findByUid(uid))?.groups;

  test('adding is idempotent, concurrently too, and skips accounts that are gone', async () => {
    const ada = anAccount();
    await store().users.insert([ada]);
    await Promise.all([DEVS, OPS, DEVS, OPS].map((group) => memberships().add(group, [ada.uid, 'gone', ada.uid])));
    await memberships().add(OPS, []);
    expect(await store().users.findByUid(ada.uid)).toEqual({ ...ada, groups: [OPS, DEVS] });
    expect(await store().users.findByUid('gone')).toBeNull();
  });

  test('an account keeps only the uid and name of a group', async () => {
    const [ada, group] = [anAccount(), aGroup('ops')];
    await store().users.insert([ada]);
    await memberships().add(group, [ada.uid]);
    expect(await groupsOf(ada.uid)).toEqual([{ uid: group.uid, name: 'ops' }]);
  });

  test('a membership keeps who added it first, and when', async () => {
    const added = { ...OPS, addedBy: '$ann', addedAt: 5 };
    const [ada, bob] = [anAccount('ada'), anAccount('bob', { groups: [added] })];
    await store().users.insert([ada, bob]);
    await memberships().add(added, [ada.uid]);
    await memberships().add({ ...OPS, addedBy: 'cy', addedAt: 9 }, [ada.uid, bob.uid]);
    expect([await groupsOf(ada.uid), await groupsOf(bob.uid)]).toEqual([[added], [added]]);
  });

  test('removing touches only that group and those accounts', async () => {
    const [ada, bob] = [anAccount('ada', { groups: [OPS, DEVS] }), anAccount('bob', { groups: [OPS] })];
    await store().users.insert([ada, bob]);
    await memberships().remove(OPS.uid, [ada.uid, 'gone']);
    await memberships().remove(OPS.uid, [ada.uid]);
    expect(await groupsOf(ada.uid)).toEqual([DEVS]);
    expect((await memberships().members(OPS.uid, ALL)).items).toEqual([bob]);
  });

  test('removeAll empties a large group, and no other', async () => {
    const ada = anAccount('ada', { groups: [OPS, DEVS] });
    await store().users.insert([ada, ...times(1050, () => anAccount(undefined, { groups: [OPS] }))]);
    await memberships().removeAll(OPS.uid);
    expect((await memberships().members(OPS.uid, ALL)).items).toEqual([]);
    expect(await groupsOf(ada.uid)).toEqual([DEVS]);
  });

  test('members are searched and counted, and only a local group has disabled ones', async () => {
    const inBoth = { groups: [OPS], outsideGroups: ['ldap:Staff'] };
    const ada = anAccount('ada', { ...inBoth, name: 'Ada 张' });
    const bob = anAccount('Bob', { ...inBoth, email: '张@example.com', enabled: false });
    const [cy, stranger] = [anAccount('cy.*', inBoth), anAccount('张')];
    await store().users.insert([stranger, cy, bob, ada]);
    const [local, outside] = [{ groupUid: OPS.uid }, { outsideGroup: 'LDAP:staff' }];
    await expectPages((page) => memberships().search(local, '张', page), [ada, bob]);
    const found = async (of, keyword) => (await memberships().search(of, keyword, ALL)).items;
    expect([await found(outside, '张'), await found({}, '张')]).toEqual([[ada], [ada, stranger]]);
    expect([await found(local, 'BOB'), await found(local, '.*'), await found(local, '\0')]).toEqual([[bob], [cy], []]);
    const counts = [local, outside, {}, { groupUid: DEVS.uid }].map((of) => memberships().count(of));
    expect(await Promise.all(counts)).toEqual([3, 2, 3, 0]);
  });

  test('members page in the order of the folded id, with the disabled and without the deleted', async () => {
    const members = ['a', 'B', 'c', '张'].map((id) => anAccount(id, { groups: [OPS], enabled: id !== 'B' }));
    const deleted = anAccount('a0', { groups: [OPS] });
    await store().users.insert([...members.toReversed(), deleted, anAccount('b0', { groups: [DEVS] })]);
    await store().users.remove(deleted.uid);
    await expectPages((page) => memberships().members(OPS.uid, page), members);
  });
};
