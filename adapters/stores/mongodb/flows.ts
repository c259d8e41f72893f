import type { FlowRecord, FlowRepository } from '../../../domain/sources/flow-repository.ts';
import type { Layout } from './layout.ts';
import type { Records } from './records.ts';

export const FLOWS: Layout<FlowRecord> = {
  name: 'flows',
  id: (flow) => flow.secretHash,
  indexes: [{ key: { expiresAt: 1 } }],
};

export function mongoFlows(flows: Records<FlowRecord>): FlowRepository {
  return {
    insert: async (flow) => (await flows.insert([flow])).length > 0,
    take: (secretHash, now) => flows.take({ _id: secretHash, expiresAt: { $gt: now } }),
    removeExpired: (now) => flows.removeExpired(now),
  };
}
