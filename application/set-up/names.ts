// What a plan calls things. Marks keep these names, to tell which missing thing was once there.
import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import { describeScope } from '../../domain/access/scope.ts';
import { nameInEnglish } from '../../domain/reasons/terms.ts';
import type { Membership } from '../../domain/set-up/outcome.ts';

export const nameOfMember = ({ account, group }: Membership): string => `${account.userId} in ${group.name}`;

export const nameOfGrant = (
  { subject, role, scope }: Pick<Grant, 'subject' | 'role' | 'scope'>,
  policy: AccessPolicy,
) => `${nameInEnglish(policy.roleName(role))} on ${describeScope(scope)} to ${subject.kind} ${subject.name}`;
