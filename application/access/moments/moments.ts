import type { HistoryCoverage } from '../../history/history-coverage.ts';
import type { Rules } from '../../history/rules.ts';
import { type RuleSources, rulesInForce } from '../../history/rules.ts';
import type { Needs } from '../../use-case/needs.ts';
import { GrantValidator } from '../grant-validator.ts';
import type { PrincipalResolver } from '../principal-resolver.ts';
import type { Moment } from './moment.ts';
import { PastGrants } from './past-grants.ts';
import { PastPeople } from './past-people.ts';
import { StoredGrants, StoredPeople } from './present.ts';

export interface PastMoment extends Moment {
  readonly people: PastPeople;
}

interface Deps
  extends Needs<'users' | 'services' | 'grants' | 'history' | 'validator' | 'clock' | 'scheduler'>,
    RuleSources {
  historyCoverage: HistoryCoverage;
  principalResolver: PrincipalResolver;
}

/** Gives the present and the past one shape, so that the same code answers about both. */
export class Moments {
  readonly present: Moment;

  constructor(private readonly deps: Deps) {
    const rules = rulesInForce(deps);
    this.present = {
      ...rules,
      validator: deps.validator,
      grants: new StoredGrants(deps.grants, rules.policy, deps.clock),
      people: this.storedPeople(rules),
    };
  }

  async at(at: number | undefined): Promise<Moment> {
    return at === undefined ? this.present : this.past(at);
  }

  async past(at: number): Promise<PastMoment> {
    const rules = await this.deps.historyCoverage.rulesAt(at);
    const { users, services, history } = this.deps;
    const grants = new PastGrants(this.deps.grants, history, rules.policy, at);
    const validator = new GrantValidator(rules.policy, grants, { now: () => at }, this.deps.scheduler);
    return {
      ...rules,
      validator,
      grants,
      people: new PastPeople(this.storedPeople(rules), users, services, history, rules, at),
    };
  }

  private storedPeople({ superAdmins }: Rules): StoredPeople {
    return new StoredPeople(this.deps.users, this.deps.services, this.deps.principalResolver, superAdmins);
  }
}
