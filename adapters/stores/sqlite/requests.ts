import { scopeKey } from '../../../domain/access/scope-keys.ts';
import type { AccessRequest } from '../../../domain/requests/access-request.ts';
import type { RequestRepository } from '../../../domain/requests/request-repository.ts';
import { allOf } from './conditions.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { Table } from './table.ts';

const id = (request: AccessRequest): string => request.id;

export function sqliteRequests(db: Connection): RequestRepository {
  const table = new Table<AccessRequest>(db, {
    name: 'requests',
    keys: {
      id,
      requester_uid: (request) => request.requester.uid,
      stage: (request) => request.stage,
      scope_key: (request) => scopeKey(request.scope),
      expires_at: (request) => request.expiresAt,
    },
  });
  return {
    ...table.collection({ id }),
    findById: table.finder('id = ?'),
    list({ requesterUids, stages, attributes, dueBy }, page) {
      const { where, values } = allOf([
        [`requester_uid IN ${ANY}`, requesterUids && listOf(requesterUids)],
        [`${requesterUids ? '+' : ''}stage IN ${ANY}`, stages && listOf(stages)],
        [`EXISTS (SELECT 1 FROM json_each(scope_key) WHERE value IN ${ANY})`, attributes && listOf(attributes)],
        ['+expires_at <= ?', dueBy],
      ]);
      return table.page(`SELECT data FROM requests WHERE ${where} ORDER BY id DESC`, values, page);
    },
    advance: (from, { id, stage, outcome }) =>
      table.update('id = ?', [id], (request) => (request.stage === from ? { ...request, stage, outcome } : null)),
    remove: async (requestId) => void (await table.remove('id = ?', [requestId])),
    removeBefore: (at) => table.removeInSteps('expires_at < ?', [at]),
  };
}
