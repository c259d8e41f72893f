import type { HistoryCoverage } from '../../history/history-coverage.ts';
import type { CoreNeeds } from '../../use-case/environment.ts';
import { GrantValidator } from '../grant-validator.ts';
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
    const validator = new GrantValidator(rules.policy, grants, { now: () => at }, this.deps.scheduler);
    const people = new PastPeople(this.deps.present.peopleUnder(rules), users, services, history, rules, at);
    return { ...rules, validator, grants, people };
  }
}
