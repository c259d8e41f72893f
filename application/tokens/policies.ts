import type { Subject } from '../../domain/access/subject.ts';
import type { SubjectName } from '../access/subject-resolver.ts';
import { superAdmin } from '../policies.ts';
import type { PermissionPolicy } from '../use-case.ts';
import { selfOrCanManageUser } from '../users/policies.ts';

export interface AboutToken {
  readonly id: string;
}

export type TokenOwnerName = Omit<SubjectName, 'group'>;

export function nameOfOwner({ kind, name }: Subject): TokenOwnerName {
  return kind === 'service' ? { service: name } : { user: name };
}

/** To list or revoke: one's own, those of a user whom one manages, and for a super admin a service's. */
export const canOverseeTokens: PermissionPolicy<TokenOwnerName> = (owner, call, guard) =>
  owner.service === undefined
    ? selfOrCanManageUser({ userId: owner.user }, call, guard)
    : superAdmin(owner, call, guard);
