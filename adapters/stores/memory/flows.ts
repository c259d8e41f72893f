import { isLive } from '../../../domain/collection.ts';
import type { FlowRecord, FlowRepository } from '../../../domain/sources/flow-repository.ts';
import { removeExpired, Table } from './table.ts';

export function memoryFlows(): FlowRepository {
  const table = new Table<FlowRecord>({ id: (flow) => flow.secretHash });
  return {
    insert: async (flow) => table.add(flow),
    async take(secretHash, now) {
      const flow = table.get(secretHash);
      if (!flow || !isLive(flow, now)) return null;
      table.remove(secretHash);
      return flow;
    },
    removeExpired: async (now) => removeExpired(table, now),
  };
}
