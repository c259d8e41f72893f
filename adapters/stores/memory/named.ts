import type { Group, GroupRef } from '../../../domain/groups/group.ts';
import type { GroupRepository, NamedRepository } from '../../../domain/groups/group-repository.ts';
import { slicePage } from '../../../domain/paging.ts';
import { fold } from '../../../domain/text.ts';
import type { Service, ServiceRepository } from '../../../domain/tokens/service.ts';
import { containing, sortedBy, Table } from './table.ts';

export const nameKey = (record: GroupRef): string => fold(record.name);

function namedTable<T extends GroupRef>(): Table<T, 'name'> {
  return new Table<T, 'name'>({ id: (record) => record.uid, unique: { name: nameKey } });
}

export function named<T extends GroupRef>(table: Table<T, 'name'>): NamedRepository<T> {
  return {
    ...table.collection(),
    findByUid: async (uid) => table.get(uid),
    findByName: async (name) => table.find('name', fold(name)),
    findByNames: async (names) => table.filter('name', names.map(fold)),
    async search(keyword, page) {
      const hasKeyword = containing(keyword);
      const found = table.all().filter((record) => hasKeyword(nameKey(record)));
      return slicePage(sortedBy(found, nameKey), page);
    },
    remove: async (uid) => table.remove(uid),
  };
}

export function memoryGroups(): GroupRepository {
  const table = namedTable<Group>();
  return { ...named(table), setManager: async (uid, manager) => table.change(uid, (group) => ({ ...group, manager })) };
}

export function memoryServices(): ServiceRepository {
  const table = namedTable<Service>();
  return {
    ...named(table),
    setDescription: async (uid, description) => table.change(uid, (service) => ({ ...service, description })),
  };
}
