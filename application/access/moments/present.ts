import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import type { Grant } from '../../../domain/access/grant.ts';
import type { GrantFilter, GrantRepository } from '../../../domain/access/grant-repository.ts';
import { isPortalScope } from '../../../domain/access/portal-roles.ts';
import type { Principal } from '../../../domain/access/principal.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import type { Page, PageRequest } from '../../../domain/paging.ts';
import type { Clock } from '../../../domain/system.ts';
import { compareText, fold } from '../../../domain/text.ts';
import type { Service } from '../../../domain/tokens/service.ts';
import type { Account } from '../../../domain/users/account.ts';
import type { SuperAdmins } from '../../../domain/users/authority.ts';
import type { Audience, UserRepository } from '../../../domain/users/user-repository.ts';
import { type RuleSources, type Rules, rulesInForce } from '../../history/rules.ts';
import type { CoreNeeds } from '../../use-case/environment.ts';
import { storedAccounts } from '../email-owners.ts';
import { audienceOf, firstCovering } from '../holders.ts';
import type { PrincipalResolver } from '../principal-resolver.ts';
import { type GrantsAt, type Held, MAX_OVERLAPPING, type Moment, type PeopleAt, type Stretch } from './moment.ts';

/** The store's grants that had not expired by the time that the clock shows. */
export class StoredGrants implements GrantsAt {
  constructor(
    private readonly grants: GrantRepository,
    private readonly policy: AccessPolicy,
    private readonly clock: Clock,
  ) {}

  covering(on: Scope, roles: readonly string[], limit: number): Promise<Page<Grant>> {
    return firstCovering(this.grants, on, roles, limit, this.clock.now());
  }

  async near(on: Scope, roles?: readonly string[]): Promise<Grant[] | null> {
    const within = this.policy.resourceOf(on);
    const filters: GrantFilter[] = within ? [{ within }] : [{}];
    if (within && !isPortalScope(on)) filters.push({ without: this.policy.rootDimension });
    const found = await Promise.all(filters.map((filter) => this.unlessTooMany(filter, roles)));
    return found.every((it) => it !== null) ? found.flat() : null;
  }

  heldBy(subjectKeys: readonly string[]): Promise<Grant[]> {
    return this.grants.findHeldBy(subjectKeys, this.clock.now());
  }

  private async unlessTooMany(filter: GrantFilter, roles?: readonly string[]): Promise<Grant[] | null> {
    let found: Grant[] = [];
    for (const part of roles?.map((role) => ({ ...filter, role })) ?? [filter]) {
      const page = { offset: 0, limit: Math.max(MAX_OVERLAPPING - found.length, 1) };
      const { items, hasMore } = await this.grants.list(part, page, this.clock.now());
      if (hasMore) return null;
      found = found.concat(items);
    }
    return found;
  }
}

interface Deps
  extends CoreNeeds<'users' | 'services' | 'grants' | 'validator' | 'policyFinder' | 'clock'>,
    RuleSources {
  principalResolver: PrincipalResolver;
}

/** Access as the store and the settings have it now. */
export class Present {
  readonly moment: Moment;

  constructor(private readonly deps: Deps) {
    const rules = rulesInForce(deps);
    const grants = new StoredGrants(deps.grants, rules.policy, deps.clock);
    this.moment = {
      ...rules,
      policyFinder: deps.policyFinder,
      validator: deps.validator,
      grants,
      people: this.peopleUnder(rules),
    };
  }

  peopleUnder({ superAdmins }: Rules): StoredPeople {
    return new StoredPeople(this.deps, superAdmins);
  }
}

/** The next of these people whose folded id comes after `key`. */
export async function peopleAfter(
  users: Pick<UserRepository, 'among'>,
  audience: Audience,
  key: string,
  limit: number,
): Promise<Stretch> {
  for (let offset = 0; ; offset += limit) {
    const { items, hasMore } = await users.among({ ...audience, after: key }, { offset, limit });
    const accounts = items.filter(({ userId }) => compareText(fold(userId), key) > 0);
    const last = accounts.at(-1);
    if (last || !hasMore) return { accounts, next: last && hasMore ? fold(last.userId) : null };
  }
}

export class StoredPeople implements PeopleAt {
  constructor(
    private readonly deps: Pick<Deps, 'users' | 'services' | 'principalResolver'>,
    private readonly superAdmins: SuperAdmins,
  ) {}

  among(grants: readonly Held[], page: PageRequest, isOfHoldersOnly = false): Promise<Page<Account>> {
    return this.deps.users.among(audienceOf(grants, isOfHoldersOnly ? undefined : this.superAdmins), page);
  }

  withUserIds(userIds: readonly string[]): Promise<Account[]> {
    return this.deps.users.findByUserIds(userIds);
  }

  withEmails(emails: readonly string[]): Promise<Account[]> {
    return storedAccounts(this.deps.users).withEmails(emails);
  }

  after(grants: readonly Held[] | null, key: string, limit: number): Promise<Stretch> {
    const audience = { ...audienceOf(grants ?? [], this.superAdmins), ...(!grants && { everyone: true }) };
    return peopleAfter(this.deps.users, audience, key, limit);
  }

  async services(): Promise<Service[]> {
    const services: Service[] = [];
    for await (const batch of this.deps.services.scan()) services.push(...batch);
    return services;
  }

  ofService(name: string): Promise<Principal> {
    return this.deps.principalResolver.ofService(name);
  }
}
