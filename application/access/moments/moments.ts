import type { KnownPortals } from '../../../domain/access/access-policy.ts';
import { PolicyFinder } from '../../../domain/access/policy-finder.ts';
import type { PolicyRecord } from '../../../domain/access/policy-record.ts';
import { policyTag } from '../../../domain/history/tags.ts';
import { groupBy } from '../../../domain/lists.ts';
import type { SuperAdmins } from '../../../domain/users/authority.ts';
import type { HistoryCoverage } from '../../history/history-coverage.ts';
import { inOrderOfTime } from '../../history/states.ts';
import type { CoreNeeds } from '../../use-case/environment.ts';
import { EmailOwners } from '../email-owners.ts';
import { GrantValidator } from '../grant-validator.ts';
import type { PortalPolicies } from '../portal-policies.ts';
import type { Moment } from './moment.ts';
import { PastGrants } from './past-grants.ts';
import { PastPeople } from './past-people.ts';
import type { Present } from './present.ts';

export interface PastMoment extends Moment {
  readonly people: PastPeople;
}

interface Deps extends CoreNeeds<'users' | 'services' | 'grants' | 'history' | 'scheduler'> {
  historyCoverage: HistoryCoverage;
  present: Present;
  portalPolicies: PortalPolicies;
}

/** Gives the present and the past one shape, so that the same code answers about both. */
export class Moments {
  constructor(private readonly deps: Deps) {}

  async at(at: number | undefined): Promise<Moment> {
    return at === undefined ? this.deps.present.moment : this.past(at);
  }

  async past(at: number): Promise<PastMoment> {
    const rules = await this.deps.historyCoverage.rulesAt(at);
    const { users, services, history } = this.deps;
    const grants = new PastGrants(this.deps.grants, history, rules.policy, at);
    const people = new PastPeople(this.deps.present.peopleUnder(rules), users, services, history, rules, at);
    const policyFinder = new PolicyFinder(rules.policy, (names) => this.policiesAt(at, names));
    const emailOwners = new EmailOwners(people, rules.emailTrust);
    const { scheduler } = this.deps;
    const validator = new GrantValidator({ policyFinder, grants, emailOwners, clock: { now: () => at }, scheduler });
    return { ...rules, policyFinder, validator, grants, people };
  }

  /** For finding whoever has held something at any time since. */
  peopleSince(at: number, superAdmins: SuperAdmins): Pick<PastPeople, 'candidatesAfter'> {
    const { users, services, history, present } = this.deps;
    const rules = { ...present.moment, superAdmins };
    return new PastPeople(present.peopleUnder(rules), users, services, history, rules, at);
  }

  /** The present first, so that a change between the two reads shows in the states. */
  private async policiesAt(at: number, names: readonly string[]): Promise<KnownPortals> {
    const { portalPolicies, history } = this.deps;
    const present = await portalPolicies.named(names);
    const states = groupBy((await history.find(names.map(policyTag), at)).sort(inOrderOfTime), ({ tags }) => tags[0]);
    return new Map(
      names.map((name) => {
        const [state] = states.get(policyTag(name)) ?? [];
        if (!state) return [name, present.get(name) ?? null];
        const { record }: { record: PolicyRecord | null } = JSON.parse(state.data);
        return [name, record && portalPolicies.compiled(record)];
      }),
    );
  }
}
