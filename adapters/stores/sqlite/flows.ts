import type { FlowRecord, FlowRepository } from '../../../domain/sources/flow-repository.ts';
import type { Connection } from './connection.ts';
import { Table } from './table.ts';

export function sqliteFlows(db: Connection): FlowRepository {
  const table = new Table<FlowRecord>(db, {
    name: 'flows',
    keys: { secret_hash: (flow) => flow.secretHash, expires_at: (flow) => flow.expiresAt },
  });
  return {
    insert: (flow) => db.write(() => table.add([flow]).length > 0),
    take: (secretHash, now) =>
      db.write(() => table.delete('secret_hash = ? AND expires_at > ?', [secretHash, now])[0] ?? null),
    removeExpired: (now) => table.removeExpired(now),
  };
}
