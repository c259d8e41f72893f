import { attributeKeys } from '../../../domain/access/scope-keys.ts';
import type { AccessRequest } from '../../../domain/requests/access-request.ts';
import type { RequestRepository } from '../../../domain/requests/request-repository.ts';
import { given } from './documents.ts';
import type { Layout } from './layout.ts';
import type { Records } from './records.ts';

const BY_REQUESTER = { 'requester.uid': 1, _id: -1 } as const;
const BY_STAGE = { stage: 1, _id: -1 } as const;

export const REQUESTS: Layout<AccessRequest> = {
  name: 'requests',
  id: (request) => request.id,
  keys: { attributes: (request) => attributeKeys(request.scope) },
  opaque: ['scope'],
  indexes: [{ key: BY_REQUESTER }, { key: BY_STAGE }, { key: { expiresAt: 1 } }],
};

export function mongoRequests(requests: Records<AccessRequest>): RequestRepository {
  return {
    ...requests.collection(),
    findById: (id) => requests.find({ _id: id }),
    list({ requesterUids, stages, attributes, dueBy }, page) {
      const query = given({
        'requester.uid': requesterUids && { $in: requesterUids },
        stage: stages && { $in: stages },
        attributes: attributes && { $in: attributes },
        expiresAt: dueBy === undefined ? undefined : { $lte: dueBy },
      });
      const hint = requesterUids ? BY_REQUESTER : stages && BY_STAGE;
      return requests.page(query, page, { sort: { _id: -1 }, hint });
    },
    advance: (from, { id, stage, outcome }) => requests.update({ _id: id, stage: from }, { $set: { stage, outcome } }),
    remove: async (id) => void (await requests.remove({ _id: id })),
    removeBefore: (at) => requests.sweep({ expiresAt: { $lt: at } }),
  };
}
