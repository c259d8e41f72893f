import { leadingToDuty } from '../../domain/access/duties.ts';
import { endOf, type Grant } from '../../domain/access/grant.ts';
import { GrantIndex } from '../../domain/access/grant-index.ts';
import { carriesRole, type Narrowing } from '../../domain/access/narrowing.ts';
import type { Decision } from '../../domain/access/permission-validator.ts';
import type { Duty } from '../../domain/access/policy-definition.ts';
import type { PolicyFinder } from '../../domain/access/policy-finder.ts';
import { ADMIT, AREA, ENTRY_ROLE, isPortalScope, isToldRole, PORTAL } from '../../domain/access/portal-roles.ts';
import { actsAsSuperAdmin, EVERYONE_KEY, type Principal, principalOfAccount } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import { EVERYWHERE, type Scope } from '../../domain/access/scope.ts';
import type { Defences } from '../../domain/defences.ts';
import { ReasonedError, refusal } from '../../domain/errors.ts';
import { groupBy } from '../../domain/lists.ts';
import type { Mailer } from '../../domain/notices/mailer.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { recentUntil, type Session } from '../../domain/sessions/session.ts';
import { SignInRefusal } from '../../domain/sessions/sign-in-refusal.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { subjectKey } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import { ROLE_USER } from '../../domain/users/authority.ts';
import type { CoreNeeds } from './environment.ts';

export interface GuardDeps
  extends CoreNeeds<
    'accessPolicy' | 'policyFinder' | 'signInMethods' | 'validator' | 'grants' | 'superAdmins' | 'clock' | 'scheduler'
  > {
  defences: Defences;
  mailer: Mailer | null;
  accountManager: { find(userId: string): Promise<Account | null> };
}

/** The questions that permission policies ask, answered through the `PermissionValidator`. */
export class Guard {
  constructor(protected readonly deps: GuardDeps) {}

  get policyFinder(): PolicyFinder {
    return this.deps.policyFinder;
  }

  get methods(): SignInMethods {
    return this.deps.signInMethods;
  }

  get defences(): Defences {
    return this.deps.defences;
  }

  get sendsMail(): boolean {
    return this.deps.mailer !== null;
  }

  /** For a policy that lets a super admin through at once. The questions are those that anyone else is asked. */
  passesAsSuperAdmin(principal: Principal, _questions?: readonly Question[]): boolean {
    return actsAsSuperAdmin(principal);
  }

  /** Whether they have any of these duties. */
  async hasDuty(principal: Principal, ...duties: Duty[]): Promise<boolean> {
    // An auditor may read all that a checker of access may.
    const enough: Duty[] = duties.includes('checkAccess') ? [...duties, 'audit'] : duties;
    const asked = enough.flatMap((duty) => {
      const permission = this.deps.accessPolicy.permissionFor(duty);
      return permission ? [{ duty, permission, on: EVERYWHERE }] : [];
    });
    if (this.passesAsSuperAdmin(principal, asked)) return true;
    const decisions = await this.decide(principal, asked);
    // All that `configure` makes would outlast a lent role.
    return decisions.some(({ allowed, grant }, i) => allowed && !(grant?.requestId && asked[i]?.duty === 'configure'));
  }

  /** The refusal names the first. */
  async requireDuty(principal: Principal, duty: Duty, ...others: Duty[]): Promise<void> {
    if (await this.hasDuty(principal, duty, ...others)) return;
    const permission = this.deps.accessPolicy.permissionFor(duty);
    throw permission ? refusal('needsDuty', { permission }) : refusal('dutyOfSuperAdmins');
  }

  /** Whether the principal hands out any role within the scope. */
  async administers(principal: Principal, scope: Scope): Promise<boolean> {
    if (!isPortalScope(scope)) return this.configuresOr(principal, this.deps.accessPolicy.grantingPermissions, scope);
    if (await this.ownsPortal(principal, scope)) return true;
    const portalPolicy = !(AREA in scope) && (await this.deps.policyFinder.forScopes([scope])).portalPolicyOf(scope);
    return portalPolicy ? this.allowsAny(principal, portalPolicy.grantingPermissions, scope) : false;
  }

  async ownsPortal(principal: Principal, scope: Scope): Promise<boolean> {
    return this.configuresOr(principal, [ADMIT], scope);
  }

  /** Why the principal may not hand out all of these, or null if they may. */
  async obstacleToGranting(
    principal: Principal,
    grants: readonly Pick<Grant, 'role' | 'scope'>[],
  ): Promise<Explanation | null> {
    const [grant] = await this.beyondReach(principal, grants);
    if (!grant) return null;
    const { role, scope } = grant;
    const [permission] = (await this.deps.policyFinder.forGrants([grant])).permissionsToGrant(role);
    if (!permission) return because('roleOfSuperAdmins', { role });
    if (permission === ADMIT) return because('needsPortalOwner', { portal: scope[PORTAL] ?? '' });
    return because('needsPermission', { permission, scope });
  }

  /** Those of the grants that the principal may not hand out. */
  async beyondReach<T extends Pick<Grant, 'role' | 'scope'>>(principal: Principal, grants: readonly T[]): Promise<T[]> {
    if (this.passesAsSuperAdmin(principal, this.toHandOut(principal, grants))) return [];
    const policy = await this.deps.policyFinder.forGrants(grants);
    const asked = grants.flatMap((grant) =>
      policy.permissionsToGrant(grant.role).map((permission) => ({ grant, permission, on: grant.scope })),
    );
    const decisions = await this.decide(principal, asked);
    const within = new Set(asked.filter((_, i) => decisions[i]?.allowed).map(({ grant }) => grant));
    const beyond = grants.filter((grant) => !within.has(grant));
    return beyond.length > 0 && (await this.hasDuty(principal, 'configure')) ? this.leadingToDuty(beyond) : beyond;
  }

  /** Those of the grants that the duty `configure` does not reach. */
  leadingToDuty<T extends Pick<Grant, 'role' | 'scope'>>(grants: readonly T[]): T[] {
    return leadingToDuty(this.deps.accessPolicy.definition, grants);
  }

  async requireMayGrant(principal: Principal, grant: Pick<Grant, 'role' | 'scope'>): Promise<void> {
    const obstacle = await this.obstacleToGranting(principal, [grant]);
    if (obstacle) throw new ReasonedError(obstacle);
  }

  requireRecent(session: Session): void {
    if (this.deps.clock.now() < recentUntil(session)) return;
    throw new SignInRefusal(because('notRecent'));
  }

  accountOf(userId: string): Promise<Account | null> {
    return this.deps.accountManager.find(userId);
  }

  /** True also for a name in the settings that has no account yet. */
  async isSuperAdmin(userId: string): Promise<boolean> {
    const account = await this.deps.accountManager.find(userId);
    return this.deps.superAdmins.includes(account ?? { userId: userId.trim(), authorities: [] });
  }

  /** Whether the caller has every authority, permission and role on a whole portal of this user, for at least as long. */
  async holdsAllOf(caller: Principal & Pick<Caller, 'account'>, userId: string): Promise<boolean> {
    const account = await this.deps.accountManager.find(userId);
    if (!account) return true;
    const own = [ROLE_USER, ...(caller.narrowing ? [] : (caller.account?.authorities ?? []))];
    if (!account.authorities.every((authority) => own.includes(authority))) return false;
    const all = await this.grantsOf(principalOfAccount(account, this.deps.superAdmins).subjectKeys);
    // Any new user has those too, and a portal's owner must not be able to stop a service's work by giving them.
    const held = all.filter(
      ({ role, subject }) => (role !== ENTRY_ROLE && !isPortalRole(role)) || subjectKey(subject) !== EVERYONE_KEY,
    );
    const policy = await this.deps.policyFinder.forGrants(held);
    const questions: (Question & Pick<Grant, 'expiresAt'>)[] = [];
    await this.deps.scheduler.map(held, ({ role, scope: on, expiresAt }) => {
      // What the user may do with their own, the caller must be allowed with anyone's.
      const { permissions = [], ifOwner = [] } = policy.findRole(role) ?? {};
      for (const permission of [...permissions, ...ifOwner]) questions.push({ permission, on, expiresAt });
    });
    const decisions = await this.deps.validator.decide(caller, questions);
    // A decision names one grant, and another may last longer. One that was requested does not count: a password outlasts it.
    const standing = (await this.grantsOf(caller.subjectKeys)).filter(({ requestId }) => !requestId);
    const longest = new GrantIndex(policy, standing, (a, b) => endOf(a) > endOf(b));
    const holds = await this.deps.scheduler.map(questions, (question, i) => {
      const { allowed, grant = null } = decisions[i] ?? {};
      if (!allowed || !grant) return allowed;
      const best = longest.best(question, grant.requestId ? null : grant);
      return best !== null && endOf(best) >= endOf(question);
    });
    // A portal may go by a role's name, so another role with the same permissions will not do.
    const ownRoles = groupBy(standing.filter(isToldRole), ({ role }) => role);
    const holdsRole = (grant: Grant): boolean => {
      const role = policy.findRole(grant.role);
      if (!role) return true;
      if (caller.narrowing && !carriesRole(caller.narrowing, role, grant.scope)) return false;
      return ownRoles.get(grant.role)?.some((it) => endOf(it) >= endOf(grant)) ?? false;
    };
    return holds.every(Boolean) && held.filter(isToldRole).every(holdsRole);
  }

  grantsOf(subjectKeys: readonly string[]): Promise<Grant[]> {
    return this.deps.grants.findHeldBy(subjectKeys, this.deps.clock.now());
  }

  /** Whether a narrowed token includes managing users, checking their access, or granting them roles. */
  async isAboutPeople({ permissions, scope }: Narrowing): Promise<boolean> {
    if (permissions && isPortalScope(scope)) {
      const granting = (await this.deps.policyFinder.forScopes([scope])).portalPolicyOf(scope)?.grantingPermissions;
      if (granting) return permissions.some((permission) => permission === ADMIT || granting.includes(permission));
    }
    const duties = (['manageUsers', 'checkAccess', 'audit', 'configure'] as const).map((duty) =>
      this.deps.accessPolicy.permissionFor(duty),
    );
    const aboutPeople = [...duties, ...this.deps.accessPolicy.grantingPermissions, ADMIT];
    return permissions === null || permissions.some((permission) => aboutPeople.includes(permission));
  }

  protected decide(principal: Principal, questions: readonly Question[]): Promise<Decision[]> {
    return this.deps.validator.decide(principal, questions);
  }

  /** What a super admin would be asked if they were none, as far as that takes no read of a portal's policy. */
  private toHandOut(principal: Principal, grants: readonly Pick<Grant, 'role' | 'scope'>[]): Question[] {
    if (!principal.isSuperAdmin) return [];
    return grants.flatMap(({ role, scope: on }) =>
      (isPortalRole(role) ? [ADMIT] : this.deps.accessPolicy.permissionsToGrant(role)).map((permission) => ({
        permission,
        on,
      })),
    );
  }

  private async configuresOr(principal: Principal, permissions: readonly string[], on: Scope): Promise<boolean> {
    return (await this.allowsAny(principal, permissions, on)) || this.hasDuty(principal, 'configure');
  }

  private async allowsAny(principal: Principal, permissions: readonly string[], on: Scope): Promise<boolean> {
    const questions = permissions.map((permission) => ({ permission, on }));
    if (this.passesAsSuperAdmin(principal, questions)) return true;
    return (await this.decide(principal, questions)).some((decision) => decision.allowed);
  }
}
