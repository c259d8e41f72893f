import { endOf, type Grant, type RoleInScope } from '../../domain/access/grant.ts';
import { isPortalScope } from '../../domain/access/portal-roles.ts';
import { principalOfAccount } from '../../domain/access/principal.ts';
import { isLive } from '../../domain/collection.ts';
import { isImplicitGroup } from '../../domain/groups/group.ts';
import type { Explanation } from '../../domain/reasons/explanation.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import { mayEnter } from '../../domain/users/account.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { NewValue, ScopeValues } from './scope-values.ts';
import type { SubjectName } from './subject-resolver.ts';

interface Input {
  readonly to?: SubjectName | undefined;
  readonly role: string;
  readonly on: unknown;
  readonly expiresAt?: number | undefined;
}

export interface GrantWarnings {
  /** The grant that this would cut short. */
  readonly shortens: Grant | null;
  /** The grant, still in force, that this would make last longer. */
  readonly lengthens: Grant | null;
  readonly newValues: readonly NewValue[];
  /** Why it would be refused: someone would hold exclusive roles. */
  readonly obstacle?: Explanation | undefined;
  /** The group's manager, if they may not hand this out, and so could not change its members. */
  readonly lockedOutManager?: string | undefined;
  /** The person, if they may not enter, so that the grant would do nothing for now. */
  readonly disabledHolder?: string | undefined;
}

interface Deps
  extends Needs<'policyFinder' | 'grants' | 'superAdmins' | 'clock' | 'subjectResolver' | 'guard' | 'exclusiveRoles'> {
  scopeValues: ScopeValues;
}

/** What is worth a second look before a role, or entry, is granted. */
export class WarnOfGrant implements UseCase<Input, GrantWarnings> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<Input> = async (input, call, guard) =>
    guard.requireMayGrant(callerOf(call), await this.read(input));

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<GrantWarnings> {
    const { to, expiresAt = Infinity } = input;
    const { role, scope } = await this.read(input);
    const subject = to && (await this.deps.subjectResolver.find(to));
    const held = subject ? await this.deps.grants.findExact(subjectKey(subject), role, scope) : null;
    const isHeld = held !== null && isLive(held, this.deps.clock.now());
    const account = subject?.kind === 'user' && (await this.deps.guard.accountOf(subject.name));
    return {
      disabledHolder: account && !mayEnter(account) ? account.userId : undefined,
      shortens: held && endOf(held) > expiresAt ? held : null,
      lengthens: isHeld && endOf(held) < expiresAt ? held : null,
      newValues: await this.deps.scopeValues.newIn(scope, callerOf(call)),
      obstacle:
        (subject && !isHeld && (await this.deps.exclusiveRoles.obstacleToGrant({ subject, role, scope }))) || undefined,
      lockedOutManager: subject && !isHeld ? await this.managerLockedOutBy(subject, { role, scope }) : undefined,
    };
  }

  private async read({ role, on }: Input): Promise<RoleInScope> {
    const policy = await this.deps.policyFinder.forScopes([on]);
    const scope = policy.scope(on);
    if (isPortalScope(scope) && !role.startsWith('_')) return policy.toGrant(role, on);
    return { role: policy.roleId(role, scope), scope };
  }

  private async managerLockedOutBy({ kind, name }: Subject, grant: RoleInScope): Promise<string | undefined> {
    if (kind !== 'group' || isImplicitGroup(name)) return undefined;
    const { manager } = await this.deps.subjectResolver.requireGroup(name);
    const account = manager && (await this.deps.guard.accountOf(manager.name));
    if (!account || !mayEnter(account)) return undefined;
    const beyond = await this.deps.guard.beyondReach(principalOfAccount(account, this.deps.superAdmins), [grant]);
    return beyond.length > 0 ? account.userId : undefined;
  }
}
