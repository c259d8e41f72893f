import { checkReason, type Grant } from '../../domain/access/grant.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import type { Needs } from '../needs.ts';
import { checkExpiry } from '../support/expiry.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { SubjectName } from './subject-resolver.ts';

interface Input {
  readonly to: SubjectName;
  readonly role: string;
  readonly on: unknown;
  readonly expiresAt?: number | undefined;
  readonly reason?: string | undefined;
}

const canHandOutRole: PermissionPolicy<Input> = async ({ role, on }, call, guard) =>
  guard.requireMayGrant(callerOf(call), (await guard.policyFinder.forScopes([on])).toGrant(role, on));

type Deps = Needs<'policyFinder' | 'guard' | 'clock' | 'subjectResolver' | 'grantManager' | 'selfGrants'>;

export class GrantRole implements UseCase<Input, Grant> {
  readonly policy = canHandOutRole;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<Grant> {
    const { role, scope } = (await this.deps.policyFinder.forScopes([input.on])).toGrant(input.role, input.on);
    // Since the check, a change of the portal's policy may have given the name to another role.
    if (isPortalRole(role)) await this.deps.guard.requireMayGrant(callerOf(call), { role, scope });
    const expiresAt = input.expiresAt === undefined ? null : checkExpiry(input.expiresAt, this.deps.clock.now());
    const reason = checkReason(input.reason);
    const wanted = { subject: await this.deps.subjectResolver.require(input.to, call), role, scope, expiresAt, reason };
    return this.deps.grantManager.give(await this.deps.selfGrants.bound(wanted, callerOf(call)), call);
  }
}
