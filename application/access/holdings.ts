import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import { AREA, ENTRY_ROLE, hasOwnDimensions, isPortalScope } from '../../domain/access/portal-roles.ts';
import { type Principal, principalOfAccount, principalOfService } from '../../domain/access/principal.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import { intersect, type Scope } from '../../domain/access/scope.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { serviceSubject, subjectKey } from '../../domain/subject.ts';
import type { Scheduler } from '../../domain/system.ts';
import { compareText } from '../../domain/text.ts';
import type { Service } from '../../domain/tokens/service.ts';
import type { Account } from '../../domain/users/account.ts';
import { isAdmitted } from '../history/rules.ts';
import { union } from '../support/batching.ts';
import type { Moment, Stretch } from './moments/moment.ts';

/** A person, with the grants that reach them, directly or through a group. */
export interface Holding {
  readonly account: Account;
  readonly principal: Principal;
  readonly grants: readonly Grant[];
  /** It knows the portals of those grants. */
  readonly policy: AccessPolicy;
}

export interface ServiceHolding extends Omit<Holding, 'account'> {
  readonly service: Service;
}

interface Sifted extends Pick<Holding, 'grants' | 'policy'> {
  readonly bySubject: ReadonlyMap<string, readonly Grant[]>;
}

/** Whether a grant lies, at least in part, within the scope. System roles and portals belong to no app. */
export function reachesInto(grant: Grant, on: Scope): boolean {
  if (Object.keys(on).length === 0) return true;
  // Areas are for entry, and a portal's own dimensions for its own roles.
  if (isPortalRole(grant.role) ? AREA in on : grant.role === ENTRY_ROLE && hasOwnDimensions(on)) return false;
  return isPortalScope(grant.scope) === isPortalScope(on) && intersect(grant.scope, on) !== null;
}

/** Goes through everyone who holds something anywhere within a scope, and never has more than a batch of them at hand. */
export class Holdings {
  private constructor(
    private readonly moment: Moment,
    private readonly sift: (grants: readonly Grant[]) => Promise<Sifted>,
    /** Null where there are too many to start from. Then everyone is looked at. */
    private readonly known: Sifted | null,
    private readonly scheduler: Scheduler,
  ) {}

  /** Naming the `roles` that can be wanted saves reading the others. */
  static async of(
    moment: Moment,
    on: Scope,
    isWanted: (grant: Grant, policy: AccessPolicy) => boolean,
    scheduler: Scheduler,
    roles?: readonly string[],
  ): Promise<Holdings> {
    const sift = async (all: readonly Grant[]): Promise<Sifted> => {
      const near = all.filter((grant) => reachesInto(grant, on));
      const policy = await moment.policyFinder.forGrants(near);
      const grants = near.filter((grant) => !policy.isInert(grant) && isWanted(grant, policy));
      return { policy, grants, bySubject: groupBy(grants, ({ subject }) => subjectKey(subject)) };
    };
    const near = moment.policy.resourceOf(on) && (await moment.grants.near(on, roles));
    return new Holdings(moment, sift, near && (await sift(near)), scheduler);
  }

  /** Those whose folded id comes after the key, in that order. Super admins are among them. */
  async *ofPeople(after: string, atOnce: number): AsyncIterable<Holding> {
    const { people, superAdmins } = this.moment;
    for (let key: string | null = after, limit = atOnce; key !== null; limit = MAX_PAGE_SIZE) {
      const { accounts, next }: Stretch = await people.after(this.known?.grants ?? null, key, limit);
      const admitted = accounts
        .filter((account) => isAdmitted(account, this.moment))
        .map((account) => ({ account, principal: principalOfAccount(account, superAdmins) }));
      const { bySubject: held, policy } = await this.heldBy(
        union(admitted.map(({ principal }) => principal.subjectKeys)),
      );
      for (const { account, principal } of admitted) {
        await this.scheduler.pauseIfDue();
        const grants = principal.subjectKeys.flatMap((it) => held.get(it) ?? []);
        if (grants.length > 0 || principal.isSuperAdmin) yield { account, principal, grants, policy };
      }
      key = next;
    }
  }

  async ofServices(): Promise<ServiceHolding[]> {
    if (this.known?.grants.every(({ subject }) => subject.kind !== 'service')) return [];
    const services = (await this.moment.people.services()).toSorted((a, b) => compareText(a.name, b.name));
    const { bySubject: held, policy } = await this.heldBy(
      services.map((service) => subjectKey(serviceSubject(service))),
    );
    return services.flatMap((service) => {
      const grants = held.get(subjectKey(serviceSubject(service)));
      return grants ? { service, principal: principalOfService(service), grants, policy } : [];
    });
  }

  async *ofAll(): AsyncIterable<Omit<Holding, 'account'>> {
    yield* await this.ofServices();
    yield* this.ofPeople('', MAX_PAGE_SIZE);
  }

  private async heldBy(subjectKeys: readonly string[]): Promise<Sifted> {
    return this.known ?? this.sift(await this.moment.grants.heldBy(subjectKeys));
  }
}
