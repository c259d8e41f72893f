import { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { PolicyDefinition } from '../../domain/access/policy-definition.ts';
import { EmailTrust } from '../../domain/sources/email-trust.ts';
import { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { type Account, isDisowned } from '../../domain/users/account.ts';
import { SuperAdmins } from '../../domain/users/authority.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

/** What the settings contribute to an answer. */
export interface Rules {
  readonly policy: AccessPolicy;
  readonly superAdmins: SuperAdmins;
  readonly methods: SignInMethods;
  readonly emailTrust: EmailTrust;
  /** The sources that are asked about their people. */
  readonly directories: readonly string[];
}

/** Whether the person's source lets them in, by what it last said. */
export const isAdmitted = (account: Account, { methods, directories }: Rules): boolean =>
  methods.admits(account) && !(directories.includes(account.source) && isDisowned(account));

/** The rules as history keeps them. */
export interface RulesRecord {
  readonly policy: PolicyDefinition;
  readonly superAdmins: readonly string[];
  readonly sources: readonly {
    readonly name: string;
    readonly allowedGroups: readonly string[];
    readonly allowedDomains: readonly string[];
  }[];
  readonly directories: readonly string[];
  readonly trustedSources?: readonly string[];
}

export function recordOf({
  policy,
  superAdmins,
  methods: { sources },
  emailTrust: { trustedSources },
  directories,
}: Rules): RulesRecord {
  return {
    policy: policy.definition,
    superAdmins: superAdmins.userIds,
    sources: sources.map(({ name, allowedGroups = [], allowedDomains = [] }) => ({
      name,
      allowedGroups,
      allowedDomains,
    })),
    directories,
    ...(trustedSources.length > 0 && { trustedSources }),
  };
}

export function rulesIn({ policy, superAdmins, sources, directories, trustedSources = [] }: RulesRecord): Rules {
  const methods = new SignInMethods(false, true, sources);
  return {
    policy: new AccessPolicy(policy),
    superAdmins: new SuperAdmins(superAdmins),
    methods,
    emailTrust: new EmailTrust(methods, trustedSources),
    directories,
  };
}

export type RuleSources = CoreNeeds<'accessPolicy' | 'superAdmins' | 'signInMethods' | 'emailTrust'>;

export const rulesInForce = ({ accessPolicy, superAdmins, signInMethods, emailTrust }: RuleSources): Rules => ({
  policy: accessPolicy,
  superAdmins,
  methods: signInMethods,
  emailTrust,
  directories: signInMethods.sources.flatMap(({ name, recheck }) => (recheck ? name : [])),
});
