import type { Subject } from '../../domain/subject.ts';
import type { SubjectName } from '../access/subject-resolver.ts';
import { selfOrCanManageUser } from '../accounts/policies.ts';
import { superAdmin } from '../use-case/policies.ts';
import type { PermissionPolicy } from '../use-case/use-case.ts';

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
