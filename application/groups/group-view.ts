import type { Snapshot } from '../../domain/audit/audit-entry.ts';
import type { Group } from '../../domain/groups/group.ts';

export interface GroupView {
  readonly name: string;
  /** Null for a group that has no record. */
  readonly uid: string | null;
  readonly manager: string | null;
}

export function viewGroup({ name, uid, manager }: Group): GroupView {
  return { name, uid, manager: manager?.name ?? null };
}

export const groupSnapshot = ({ name, manager }: Group): Snapshot => ({ name, manager: manager?.name ?? null });
