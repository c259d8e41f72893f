import type { GroupRef } from '../../domain/groups/group.ts';
import type { NamedRepository } from '../../domain/groups/group-repository.ts';
import { fold } from '../../domain/text.ts';
import { type Contract, collectionContract, expectOneWinner, expectPages, expectSameMembers } from './contract.ts';
import { ALL, AWKWARD, aGroup, aService, aSubject, BROKEN, LOOKALIKES } from './records.ts';

export function namedContract<T extends GroupRef>(
  repository: () => NamedRepository<T>,
  make: (name?: string) => T,
  withEveryField: (text: string) => T,
): void {
  collectionContract(repository, {
    make: () => make(),
    unusual: () => [make(), ...AWKWARD.map(withEveryField)],
    rivals: { uid: ({ uid }) => ({ ...make(), uid }), name: ({ name }) => make(name.toUpperCase()) },
  });

  test('finds by uid and by folded name, until it is removed', async () => {
    const record = make('Équipe');
    await repository().insert([record]);
    expect(await repository().findByUid(record.uid)).toEqual(record);
    expect(await repository().findByName('e\u0301QUIPE')).toEqual(record);
    expect(await repository().findByName('Équip')).toBeNull();
    expect(await repository().findByNames(['Équip', 'ÉQUIPE', 'équipe'])).toEqual([record]);
    expect(await repository().findByNames([])).toEqual([]);
    await expectOneWinner(() => repository().remove(record.uid));
    expect(await repository().findByUid(record.uid)).toBeNull();
    expect(await repository().insert([make('Équipe')])).toHaveLength(1);
  });

  test('search pages in the order of the folded name', async () => {
    const teams = ['a team', 'B TEAM', 'team', '\ufffdteam', '𠮷team'].map((name) => make(name));
    const other = make('0');
    await repository().insert([...teams.toReversed(), other]);
    await expectPages((page) => repository().search('Team', page), teams);
    await expectPages((page) => repository().search('', page), [other, ...teams]);
  });

  test('takes every character literally', async () => {
    const records = [...AWKWARD, ...LOOKALIKES, 'aXb'].map((name) => make(name));
    await repository().insert(records);
    for (const text of AWKWARD) {
      const expected = records.filter(({ name }) => fold(name).includes(fold(text)));
      expectSameMembers((await repository().search(text, ALL)).items, expected);
      expect((await repository().findByName(text))?.name).toBe(text);
    }
    for (const text of BROKEN) {
      expect((await repository().search(text, ALL)).items).toEqual([]);
      expect(await repository().findByName(text)).toBeNull();
    }
  });
}

export const groupsContract: Contract = (store) => {
  const groups = () => store().groups;
  namedContract(groups, aGroup, (text) => aGroup(text, { manager: aSubject() }));

  test('sets and clears the manager', async () => {
    const [group, manager] = [aGroup(), aSubject()];
    await groups().insert([group]);
    expect(await groups().setManager(group.uid, manager)).toBe(true);
    expect(await groups().setManager(group.uid, manager)).toBe(true);
    expect(await groups().findByUid(group.uid)).toEqual({ ...group, manager });
    expect(await groups().setManager(group.uid, null)).toBe(true);
    expect(await groups().findByUid(group.uid)).toEqual(group);
    expect(await groups().setManager('gone', manager)).toBe(false);
  });
};

export const servicesContract: Contract = (store) => {
  const services = () => store().services;
  namedContract(services, aService, (text) => aService(text, { description: text }));

  test('sets and clears the description', async () => {
    const service = aService();
    await services().insert([service]);
    for (const description of ['Deploys', null]) {
      expect(await services().setDescription?.(service.uid, description)).toBe(true);
      expect(await services().findByUid(service.uid)).toEqual({ ...service, description });
    }
    expect(await services().setDescription?.('gone', null)).toBe(false);
  });

  test('a service may share its name with a group', async () => {
    await store().groups.insert([aGroup('deploy')]);
    expect(await services().insert([aService('deploy')])).toHaveLength(1);
  });
};
