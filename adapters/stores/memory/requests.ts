import { attributeKeys } from '../../../domain/access/scope-keys.ts';
import { slicePage } from '../../../domain/paging.ts';
import type { AccessRequest } from '../../../domain/requests/access-request.ts';
import type { RequestFilter, RequestRepository } from '../../../domain/requests/request-repository.ts';
import { sortedBy, Table } from './table.ts';

function matches(
  request: AccessRequest,
  { requesterUids, stages, attributes, dueBy = Infinity }: RequestFilter,
): boolean {
  return (
    (requesterUids?.includes(request.requester.uid) ?? true) &&
    (stages?.includes(request.stage) ?? true) &&
    (attributes?.some((it) => attributeKeys(request.scope).includes(it)) ?? true) &&
    request.expiresAt <= dueBy
  );
}

export function memoryRequests(): RequestRepository {
  const table = new Table<AccessRequest>({ id: (request) => request.id });
  return {
    ...table.collection(),
    findById: async (id) => table.get(id),
    async list(filter, page) {
      const matching = table.all().filter((request) => matches(request, filter));
      return slicePage(sortedBy(matching, (request) => request.id).reverse(), page);
    },
    advance: async (from, { id, stage, outcome }) =>
      table.change(id, (request) => (request.stage === from ? { ...request, stage, outcome } : null)),
    remove: async (id) => void table.remove(id),
    removeBefore: async (at) => table.removeWhere(({ expiresAt }) => expiresAt < at),
  };
}
