import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import { isPortalScope } from '../../domain/access/portal-roles.ts';
import { type Principal, principalOfAccount, principalOfService } from '../../domain/access/principal.ts';
import { intersect, type Scope } from '../../domain/access/scope.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { serviceSubject, subjectKey } from '../../domain/subject.ts';
import type { Scheduler } from '../../domain/system.ts';
import { compareText } from '../../domain/text.ts';
import type { Service } from '../../domain/tokens/service.ts';
import type { Account } from '../../domain/users/account.ts';
import { union } from '../support/batching.ts';
import type { Moment, Stretch } from './moments/moment.ts';

/** A person, with the grants that reach them, directly or through a group. */
export interface Holding {
  readonly account: Account;
  readonly principal: Principal;
  readonly grants: readonly Grant[];
}

export interface ServiceHolding extends Omit<Holding, 'account'> {
  readonly service: Service;
}

const bySubject = (grants: readonly Grant[]): Map<string, Grant[]> =>
  groupBy(grants, ({ subject }) => subjectKey(subject));

/** Whether a grant allows anything within the scope. System roles and portals belong to no app. */
export function reachesInto(grant: Grant, on: Scope, policy: AccessPolicy): boolean {
  if (policy.isInert(grant)) return false;
  if (Object.keys(on).length === 0) return true;
  return isPortalScope(grant.scope) === isPortalScope(on) && intersect(grant.scope, on) !== null;
}

/** Goes through everyone who holds something anywhere within a scope, and never has more than a batch of them at hand. */
export class Holdings {
  private constructor(
    private readonly moment: Moment,
    private readonly counts: (grant: Grant) => boolean,
    /** Null where there are too many to start from. Then everyone is looked at. */
    private readonly known: readonly Grant[] | null,
    private readonly scheduler: Scheduler,
  ) {}

  static async of(
    moment: Moment,
    on: Scope,
    isWanted: (grant: Grant) => boolean,
    scheduler: Scheduler,
  ): Promise<Holdings> {
    const counts = (grant: Grant): boolean => isWanted(grant) && reachesInto(grant, on, moment.policy);
    const near = moment.policy.resourceOf(on) && (await moment.grants.near(on));
    return new Holdings(moment, counts, near?.filter(counts) ?? null, scheduler);
  }

  /** Those whose folded id comes after the key, in that order. Super admins are among them. */
  async *ofPeople(after: string, atOnce: number): AsyncIterable<Holding> {
    const { people, methods, superAdmins } = this.moment;
    for (let key: string | null = after, limit = atOnce; key !== null; limit = MAX_PAGE_SIZE) {
      const { accounts, next }: Stretch = await people.after(this.known, key, limit);
      const admitted = accounts
        .filter((account) => methods.admits(account))
        .map((account) => ({ account, principal: principalOfAccount(account, superAdmins) }));
      const held = await this.heldBy(union(admitted.map(({ principal }) => principal.subjectKeys)));
      for (const { account, principal } of admitted) {
        await this.scheduler.pauseIfDue();
        const grants = principal.subjectKeys.flatMap((it) => held.get(it) ?? []);
        if (grants.length > 0 || principal.isSuperAdmin) yield { account, principal, grants };
      }
      key = next;
    }
  }

  async ofServices(): Promise<ServiceHolding[]> {
    if (this.known?.every(({ subject }) => subject.kind !== 'service')) return [];
    const services = (await this.moment.people.services()).toSorted((a, b) => compareText(a.name, b.name));
    const held = await this.heldBy(services.map((service) => subjectKey(serviceSubject(service))));
    return services.flatMap((service) => {
      const grants = held.get(subjectKey(serviceSubject(service)));
      return grants ? { service, principal: principalOfService(service), grants } : [];
    });
  }

  private async heldBy(subjectKeys: readonly string[]): Promise<Map<string, Grant[]>> {
    return bySubject(this.known ?? (await this.moment.grants.heldBy(subjectKeys)).filter(this.counts));
  }
}
