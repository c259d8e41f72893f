import type { Resource, ResourceRepository } from '../../../domain/access/resource.ts';
import { fold } from '../../../domain/text.ts';
import { containing } from './documents.ts';
import type { Layout } from './layout.ts';
import type { Records } from './records.ts';

const idOf = (dimension: string, value: string): string => JSON.stringify([dimension, value]);

export const RESOURCES: Layout<Resource> = {
  name: 'resources',
  id: ({ dimension, value }) => idOf(dimension, value),
  keys: { valueKey: (resource) => fold(resource.value) },
  indexes: [{ key: { dimension: 1, value: 1, valueKey: 1 } }],
};

export function mongoResources(resources: Records<Resource>): ResourceRepository {
  return {
    ...resources.collection(),
    find: (dimension, value) => resources.find({ _id: idOf(dimension, value) }),
    search: (dimension, keyword, page) =>
      resources.page({ dimension, valueKey: containing(keyword) }, page, { sort: { value: 1 } }),
    async complete(dimension, value) {
      await resources.update({ _id: idOf(dimension, value) }, { $set: { pendingFor: null } });
    },
    remove: (dimension, value) => resources.remove({ _id: idOf(dimension, value) }),
  };
}
