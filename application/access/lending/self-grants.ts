import { endOf, type Grant, type RoleInScope, restingOn } from '../../../domain/access/grant.ts';
import { GrantIndex } from '../../../domain/access/grant-index.ts';
import { ADMIT } from '../../../domain/access/portal-roles.ts';
import { actsAsSuperAdmin, type Principal } from '../../../domain/access/principal.ts';
import type { Question } from '../../../domain/access/question.ts';
import { isPortalRole } from '../../../domain/access/role-ids.ts';
import { EVERYWHERE } from '../../../domain/access/scope.ts';
import { isLive } from '../../../domain/collection.ts';
import { refusal } from '../../../domain/errors.ts';
import type { Group } from '../../../domain/groups/group.ts';
import { because, type Explanation } from '../../../domain/reasons/explanation.ts';
import type { AccessRequest } from '../../../domain/requests/access-request.ts';
import type { Caller } from '../../../domain/sessions/caller.ts';
import { groupSubject, type Subject, subjectKey } from '../../../domain/subject.ts';
import type { Account } from '../../../domain/users/account.ts';
import type { CoreNeeds } from '../../use-case/environment.ts';
import type { Guard } from '../../use-case/guard.ts';
import type { NewGrant } from '../grant-manager.ts';
import type { SharedCredentials } from './shared-credentials.ts';

/** A grant knows its giver by name, and one that is older than the account may be a namesake's. */
const wasGivenBy = ({ renewedBy, createdBy, createdAt }: Grant, { userId, account }: Caller): boolean =>
  (renewedBy ?? createdBy) === userId && createdAt >= (account?.createdAt ?? 0);

const lent = (grant: Grant, rule: Explanation): Error =>
  refusal('roleIsLent', { role: grant.role, until: endOf(grant), rule });

interface Deps extends CoreNeeds<'accessPolicy' | 'policyFinder' | 'validator' | 'grants' | 'clock'> {
  guard: Guard;
  sharedCredentials: SharedCredentials;
}

/** Keeps someone who hands out roles, or manages users, only through a request from giving themselves anything that outlasts it. */
export class SelfGrants {
  constructor(private readonly deps: Deps) {}

  /** The grant to store. They may join any group or have any service's token, so a grant to those counts as their own. */
  async bound(wanted: NewGrant, caller: Caller): Promise<NewGrant> {
    const [basis] = await this.basesToHandOut([wanted], caller);
    if (!basis?.requestId) return wanted;
    const { subject, role, scope } = wanted;
    const isSelf = subjectKey(subject) === caller.subjectKeys[0];
    if (subject.kind === 'user' && !isSelf && !(await this.maySignInAs([subject.name], caller))) return wanted;
    const policy = await this.deps.policyFinder.forGrants([wanted]);
    if (!isSelf && policy.handsOutRoles(role))
      throw lent(basis, because('lentPassingOn', { role: policy.roleName(role) }));
    if (endOf(wanted) > endOf(basis)) throw lent(basis, because('lentOutlasting'));
    // It would come to rest on the request, and be lost with it.
    const held = await this.deps.grants.findExact(subjectKey(subject), role, scope);
    const isOwn = held?.requestId && (held.requestId === basis.requestId || wasGivenBy(held, caller));
    if (held && isLive(held, this.deps.clock.now()) && !isOwn)
      throw lent(basis, because('lentRenewing', { holder: subject.name }));
    return { ...wanted, ...restingOn(basis) };
  }

  /** An approved grant stands by itself, so it could not be made to end with the approver's. */
  async requireMayApprove({ requester, role, scope }: AccessRequest, caller: Principal): Promise<void> {
    const [basis] = await this.basesToHandOut([{ role, scope }], caller);
    if (basis && (await this.maySignInAs([requester.name], caller))) throw lent(basis, because('lentApproving'));
  }

  /** A membership has no end, whatever the group's grants say today. */
  async requireMayAdd(joining: readonly Account[], group: Group, caller: Caller): Promise<void> {
    if (actsAsSuperAdmin(caller)) return;
    const isSelf = joining.some(({ uid }) => uid === caller.account?.uid);
    if (isSelf && group.manager?.uid !== caller.account?.uid) await this.requireLastingDuty(caller, [group]);
    const held = await this.deps.grants.findHeldBy([subjectKey(groupSubject(group))], this.deps.clock.now());
    const bases = await this.basesToHandOut(held, caller);
    const basis = bases.find((it) => it !== null);
    if (
      basis &&
      (isSelf ||
        (await this.maySignInAs(
          joining.map(({ userId }) => userId),
          caller,
        )))
    )
      throw lent(basis, because('lentAddingMembers'));
  }

  /** `groups` is left out for a new one. */
  async requireMayAppoint(manager: Subject | null, caller: Principal, groups: readonly Group[] = []): Promise<void> {
    if (manager) await this.requireLastingDuty(caller, groups);
  }

  /** The duty `configure` is never lent, but it is enough only for groups whose roles the caller can hand out. */
  private async requireLastingDuty(caller: Principal, groups: readonly Group[]): Promise<void> {
    if (actsAsSuperAdmin(caller)) return;
    const { guard } = this.deps;
    if (await guard.hasDuty(caller, 'configure')) {
      const held = await guard.grantsOf(groups.map((group) => subjectKey(groupSubject(group))));
      if ((await guard.beyondReach(caller, held)).length === 0) return;
    }
    const [basis] = await this.requestedBases(this.toManageUsers(), caller);
    if (basis) throw lent(basis, because('lentManagingGroups'));
  }

  /** Whoever manages users can make one and know its password, also by another token than this one, or could earlier. */
  private async maySignInAs(userIds: readonly string[], caller: Principal): Promise<boolean> {
    const decisions = await this.deps.validator.decide({ ...caller, narrowing: null }, this.toManageUsers());
    if (decisions.some(({ allowed }) => allowed)) return true;
    return this.deps.sharedCredentials.hasSetUpAny(caller.subjectKeys[0] ?? '', userIds);
  }

  private toManageUsers(): Question[] {
    const permission = this.deps.accessPolicy.permissionFor('manageUsers');
    return permission ? [{ permission, on: EVERYWHERE }] : [];
  }

  /** As `requestedBases`. A portal's owners need no role to hand its roles out, and neither that nor `configure` is ever lent. */
  private async basesToHandOut(all: readonly RoleInScope[], caller: Principal): Promise<(Grant | null)[]> {
    if (actsAsSuperAdmin(caller)) return [];
    const grants = (await this.deps.guard.hasDuty(caller, 'configure')) ? this.deps.guard.leadingToDuty(all) : all;
    const policy = await this.deps.policyFinder.forGrants(grants);
    const ofPortals = grants.filter(({ role }) => isPortalRole(role));
    const asOwner = ofPortals.map(({ scope }) => ({ permission: ADMIT, on: scope }));
    const decisions = asOwner.length > 0 ? await this.deps.validator.decide(caller, asOwner) : [];
    const owned = new Set(ofPortals.filter((_, i) => decisions[i]?.allowed));
    const questions = grants
      .filter((grant) => !owned.has(grant))
      .map(({ role, scope }) => ({ permission: policy.findRole(role)?.grantedWith ?? '', on: scope }));
    return this.requestedBases(questions, caller);
  }

  /** For each, the requested grant by which the caller is allowed. Null where they are allowed anyway. */
  private async requestedBases(questions: readonly Question[], caller: Principal): Promise<(Grant | null)[]> {
    if (actsAsSuperAdmin(caller)) return [];
    const decisions = await this.deps.validator.decide(caller, questions);
    if (decisions.some(({ allowed }) => !allowed)) throw refusal('rightJustEnded');
    if (decisions.every(({ grant }) => !grant?.requestId)) return [];
    const rank = (grant: Grant): number => (grant.requestId ? endOf(grant) : Infinity);
    const policy = await this.deps.policyFinder.forQuestions(questions);
    const held = new GrantIndex(
      policy,
      await this.deps.grants.findHeldBy(caller.subjectKeys, this.deps.clock.now()),
      (a, b) => rank(a) > rank(b),
    );
    return questions.map((question, i) => {
      const named = decisions[i]?.grant;
      const basis = named?.requestId ? held.best(question, named) : null;
      return basis?.requestId ? policy.named(basis) : null;
    });
  }
}
