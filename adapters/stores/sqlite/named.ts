import type { Group, GroupRef } from '../../../domain/groups/group.ts';
import type { GroupRepository, NamedRepository } from '../../../domain/groups/group-repository.ts';
import { fold } from '../../../domain/text.ts';
import type { Service, ServiceRepository } from '../../../domain/tokens/service.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { IN_TIME } from './long-reads.ts';
import { Table } from './table.ts';

const uid = (record: GroupRef): string => record.uid;
export const NAMED_KEYS = { uid, name_key: (record: GroupRef) => fold(record.name) };

export function named<T extends GroupRef>(table: Table<T>, name: string): NamedRepository<T> {
  const findByNameKey = table.finder('name_key = ?');
  return {
    ...table.collection({ uid }),
    findByUid: table.finder('uid = ?'),
    findByName: (text) => findByNameKey(fold(text)),
    findByNames: (names) => table.list(`name_key IN ${ANY}`, [listOf(names.map(fold))]),
    search: (keyword, page) =>
      table.page(
        `SELECT data FROM ${name} WHERE ${IN_TIME} AND instr(name_key, ?) ORDER BY name_key`,
        [fold(keyword)],
        page,
      ),
    remove: async (id) => (await table.remove('uid = ?', [id])) > 0,
  };
}

export function sqliteGroups(db: Connection): GroupRepository {
  const table = new Table<Group>(db, { name: 'groups', keys: NAMED_KEYS });
  return {
    ...named(table, 'groups'),
    setManager: (id, manager) => table.update('uid = ?', [id], (group) => ({ ...group, manager })),
  };
}

export function sqliteServices(db: Connection): ServiceRepository {
  const table = new Table<Service>(db, { name: 'services', keys: NAMED_KEYS });
  return {
    ...named(table, 'services'),
    setDescription: (id, description) => table.update('uid = ?', [id], (service) => ({ ...service, description })),
  };
}
