import type { Group } from '../../domain/groups/group.ts';

export interface GroupView {
  readonly name: string;
  readonly manager: string | null;
}

export function viewGroup({ name, manager }: Group): GroupView {
  return { name, manager: manager?.name ?? null };
}
