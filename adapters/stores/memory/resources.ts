import type { Resource, ResourceRepository } from '../../../domain/access/resource.ts';
import { slicePage } from '../../../domain/paging.ts';
import { fold } from '../../../domain/text.ts';
import { compoundKey, containing, sortedBy, Table } from './table.ts';

export function memoryResources(): ResourceRepository {
  const table = new Table<Resource>({ id: ({ dimension, value }) => compoundKey(dimension, value) });
  return {
    ...table.collection(),
    find: async (dimension, value) => table.get(compoundKey(dimension, value)),
    async search(dimension, keyword, page) {
      const hasKeyword = containing(keyword);
      const found = table.all().filter((each) => each.dimension === dimension && hasKeyword(fold(each.value)));
      const ordered = sortedBy(found, (resource) => resource.value);
      return slicePage(ordered, page);
    },
    async complete(dimension, value) {
      table.change(compoundKey(dimension, value), (resource) => ({ ...resource, pendingFor: null }));
    },
    remove: async (dimension, value) => table.remove(compoundKey(dimension, value)),
  };
}
