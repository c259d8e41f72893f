import type { KnownPortals } from '../../../domain/access/access-policy.ts';
import type { Grant } from '../../../domain/access/grant.ts';
import type { GrantRepository } from '../../../domain/access/grant-repository.ts';
import type { PermissionValidator } from '../../../domain/access/permission-validator.ts';
import { PolicyFinder } from '../../../domain/access/policy-finder.ts';
import { type Principal, principalOfAccount, principalOfService } from '../../../domain/access/principal.ts';
import { covers } from '../../../domain/access/scope.ts';
import { isLive } from '../../../domain/collection.ts';
import { groupBy } from '../../../domain/lists.ts';
import type { Portal } from '../../../domain/portals/portal.ts';
import type { Membership, SetUpOutcome } from '../../../domain/set-up/outcome.ts';
import { subjectKey } from '../../../domain/subject.ts';
import { fold } from '../../../domain/text.ts';
import { type Account, LOCAL_SOURCE } from '../../../domain/users/account.ts';
import { EXTERNAL_SOURCE } from '../../../domain/users/user-service.ts';
import { type AccountFinder, EmailOwners, emailKeyOf, storedAccounts } from '../../access/email-owners.ts';
import { GrantValidator } from '../../access/grant-validator.ts';
import { byFoldedId } from '../../accounts/account-manager.ts';
import type { Needs } from '../../needs.ts';

export type FutureNeeds = Needs<'accessPolicy' | 'grants' | 'users' | 'clock' | 'scheduler' | 'superAdmins'> &
  Needs<'signInMethods' | 'portalFinder' | 'portalPolicies' | 'principalResolver' | 'accountManager'> &
  Needs<'accountStatusCheck' | 'userDirectory' | 'present'>;

const byMember = (memberships: readonly Membership[]) => groupBy(memberships, ({ account }) => account.uid);

/** The store as it would be after a change, in the shapes that the code which decides real questions reads. */
export class Future {
  readonly policyFinder: PolicyFinder;
  readonly validator: PermissionValidator;
  /** Those of the outcome that would still be live. */
  readonly addedGrants: readonly Grant[];
  private readonly goneIds: ReadonlySet<string>;
  private readonly addedAccounts: ReadonlyMap<string, Account>;
  private readonly joining: ReadonlyMap<string, Membership[]>;
  private readonly leaving: ReadonlyMap<string, Membership[]>;

  private addedBySubject?: ReadonlyMap<string, Grant[]>;

  private readonly findCandidates: GrantRepository['findCandidates'] = async (
    subjectKeys,
    attributes,
    now,
    resources,
  ) => {
    const stored = this.remaining(await this.deps.grants.findCandidates(subjectKeys, attributes, now, resources));
    this.addedBySubject ??= groupBy(this.addedGrants, ({ subject }) => subjectKey(subject));
    const all = stored.concat(subjectKeys.flatMap((key) => this.addedBySubject?.get(key) ?? []));
    // A group may hold thousands, which would be sorted anew for each of its members.
    return resources ? all.filter(({ scope }) => resources.some((resource) => covers(scope, resource))) : all;
  };

  constructor(
    private readonly deps: FutureNeeds,
    readonly outcome: SetUpOutcome,
  ) {
    const { grants, accounts, groups, services, members } = outcome;
    const { clock, scheduler } = deps;
    this.addedGrants = grants.added.filter((grant) => isLive(grant, clock.now()));
    this.goneIds = new Set([
      ...grants.removed.map(({ id }) => id),
      ...[...accounts.removed, ...groups.removed, ...services.removed].map(({ uid }) => uid),
    ]);
    this.addedAccounts = byFoldedId(accounts.added);
    this.joining = byMember(members.added);
    this.leaving = byMember(members.removed);
    this.policyFinder = new PolicyFinder(deps.accessPolicy, (names) => this.policiesOf(names));
    this.validator = new GrantValidator({
      policyFinder: this.policyFinder,
      grants: { findCandidates: this.findCandidates },
      emailOwners: new EmailOwners(this.accounts(), deps.present.moment.emailTrust),
      clock,
      scheduler,
    });
  }

  remaining(stored: readonly Grant[]): Grant[] {
    return stored.filter(({ id }) => !this.goneIds.has(id));
  }

  /** With the groups that they would be in. Null if the account goes. */
  accountAfter(account: Account): Account | null {
    if (this.goneIds.has(account.uid)) return null;
    const left = new Set(this.leaving.get(account.uid)?.map(({ group }) => group.uid));
    const kept = account.groups.filter(({ uid }) => !left.has(uid) && !this.goneIds.has(uid));
    return { ...account, groups: [...kept, ...(this.joining.get(account.uid) ?? []).map(({ group }) => group)] };
  }

  async portal(name: string): Promise<Portal | null> {
    const changed = this.outcome.portals.get(name);
    return changed === undefined ? this.deps.portalFinder.find(name) : (changed?.portal ?? null);
  }

  /** Null for an unknown name. Their source is asked, as for a real question, but its answer is not stored. */
  async person(userId: string): Promise<Principal | null> {
    const { accountManager, accountStatusCheck, signInMethods, superAdmins } = this.deps;
    const stored = this.addedAccounts.get(fold(userId.trim())) ?? (await accountManager.find(userId));
    const account = stored && this.accountAfter(stored);
    if (!account) return this.newcomer(userId);
    const isOutside = account.source !== LOCAL_SOURCE && signInMethods.offers(account.source);
    const current = isOutside ? await accountStatusCheck.preview(account) : account;
    const principal = principalOfAccount(current ?? account, superAdmins);
    return current ? principal : { ...principal, isActive: false };
  }

  /** Someone with no account, if a directory knows them. */
  async newcomer(userId: string): Promise<Principal | null> {
    const { principalResolver, userDirectory, signInMethods } = this.deps;
    const [known] = await userDirectory.describe([userId]);
    if (!known) return null;
    // A source with no directory is described by its stored accounts, and this one may be about to go.
    const { source = EXTERNAL_SOURCE } = known;
    const isOnlyStored = signInMethods.offers(source) && !signInMethods.source(source)?.directory;
    return isOnlyStored ? null : principalResolver.ofPerson(userId, undefined);
  }

  async service(name: string): Promise<Principal | null> {
    const isNamed = (service: { readonly name: string }): boolean => fold(service.name) === fold(name.trim());
    const added = this.outcome.services.added.find(isNamed);
    if (added) return principalOfService(added);
    const stored = await this.deps.principalResolver.ofService(name);
    return stored.isActive && !this.outcome.services.removed.some(isNamed) ? stored : null;
  }

  private async policiesOf(names: readonly string[]): Promise<KnownPortals> {
    const { portals } = this.outcome;
    const stored = await this.deps.portalPolicies.named(names.filter((name) => !portals.has(name)));
    return new Map(names.map((name) => [name, stored.get(name) ?? portals.get(name)?.policy ?? null]));
  }

  private accounts(): AccountFinder {
    const stored = storedAccounts(this.deps.users);
    const after = (found: Account[], keys: readonly string[], keyOf: (account: Account) => string): Account[] => {
      const wanted = new Set(keys.map(fold));
      const added = this.outcome.accounts.added.filter((account) => wanted.has(keyOf(account)));
      return [...found.filter(({ uid }) => !this.goneIds.has(uid)), ...added];
    };
    return {
      withUserIds: async (ids) => after(await stored.withUserIds(ids), ids, ({ userId }) => fold(userId)),
      withEmails: async (emails) => after(await stored.withEmails(emails), emails, emailKeyOf),
    };
  }
}
