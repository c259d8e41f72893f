import type { Resource, ResourceRepository } from '../../../domain/access/resource.ts';
import { fold } from '../../../domain/text.ts';
import type { Connection } from './connection.ts';
import { IN_TIME } from './long-reads.ts';
import { Table } from './table.ts';

const BY_KEY = 'dimension = ? AND value = ?';
const SEARCH = `SELECT data FROM resources WHERE ${IN_TIME} AND dimension = ? AND instr(value_key, ?) ORDER BY value`;

const key = { dimension: (resource: Resource) => resource.dimension, value: (resource: Resource) => resource.value };

export function sqliteResources(db: Connection): ResourceRepository {
  const table = new Table<Resource>(db, { name: 'resources', keys: { ...key, value_key: ({ value }) => fold(value) } });
  return {
    ...table.collection(key),
    find: table.finder(BY_KEY),
    search: (dimension, keyword, page) => table.page(SEARCH, [dimension, fold(keyword)], page),
    async complete(dimension, value) {
      await table.update(BY_KEY, [dimension, value], (resource) => ({ ...resource, pendingFor: null }));
    },
    remove: async (dimension, value) => (await table.remove(BY_KEY, [dimension, value])) > 0,
  };
}
