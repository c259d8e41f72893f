import type { PolicyDefinition } from '../../domain/access/policy-definition.ts';
import { longestMinutes } from '../../domain/requests/access-request.ts';
import { LOCAL_SOURCE } from '../../domain/users/account.ts';
import type { SecondFactorRule } from '../../domain/users/factors.ts';
import type { GuardSettings } from '../use-case/guard.ts';
import type { Needs } from '../use-case/needs.ts';
import { signedIn } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';

export interface Setup extends GuardSettings {
  readonly policy: PolicyDefinition;
  /** Empty under the `default` profile. */
  readonly sources: readonly string[];
  readonly passwordMinLength: number;
  readonly secondFactor: SecondFactorRule;
  readonly requestMaxMinutes: number;
}

interface Deps extends Needs<'accessPolicy' | 'signInMethods' | 'passwordRules' | 'requestLimits'> {
  secondFactorRule: SecondFactorRule;
  guardSettings: GuardSettings;
}

/** What a client needs to know to draw its forms. */
export class DescribeSetup implements UseCase<Nothing, Setup> {
  readonly writes = 'never';
  readonly policy = signedIn;

  constructor(private readonly deps: Deps) {}

  async run(): Promise<Setup> {
    const { hasLocalAccounts, sources } = this.deps.signInMethods;
    return {
      policy: this.deps.accessPolicy.definition,
      sources: [...(hasLocalAccounts ? [LOCAL_SOURCE] : []), ...sources.map((source) => source.name)],
      passwordMinLength: this.deps.passwordRules.minLength,
      secondFactor: this.deps.secondFactorRule,
      requestMaxMinutes: longestMinutes(this.deps.requestLimits),
      ...this.deps.guardSettings,
    };
  }
}
