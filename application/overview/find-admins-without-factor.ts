import { ADMIN_DUTIES } from '../../domain/access/duties.ts';
import { EVERYWHERE } from '../../domain/access/scope.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { audienceOf, firstCovering } from '../access/holders.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { BUDGET, type Findings, findAmong, type Search, throughPages } from './findings.ts';

type Deps = Needs<
  | 'accessPolicy'
  | 'grants'
  | 'users'
  | 'superAdmins'
  | 'signInMethods'
  | 'accountStatusCheck'
  | 'userDirectory'
  | 'clock'
  | 'scheduler'
>;

/** Administrators as the rule for second factors has them: super admins, and those who manage users or configure. */
export class FindAdminsWithoutFactor implements UseCase<Search, Findings<User>> {
  readonly writes = 'never';
  readonly policy = onDuty('manageUsers');

  constructor(private readonly deps: Deps) {}

  async run(search: Search): Promise<Findings<User>> {
    const { accessPolicy, grants, users, superAdmins, signInMethods, accountStatusCheck, userDirectory } = this.deps;
    const roles = ADMIN_DUTIES.flatMap((duty) => accessPolicy.permissionFor(duty) ?? []).flatMap((permission) =>
      accessPolicy.rolesWith({ permission, on: EVERYWHERE }),
    );
    const { items } = await firstCovering(grants, EVERYWHERE, roles, BUDGET, this.deps.clock.now());
    const lacksFactor = (account: Account): boolean =>
      !account.factors && signInMethods.keepsFactorsOf(account.source) && accountStatusCheck.isStillHere(account);
    const admins = throughPages(
      { read: (page) => users.among(audienceOf(items, superAdmins), page), keyOf: ({ userId }) => fold(userId) },
      () => (account) => (lacksFactor(account) ? userDirectory.view(account) : null),
    );
    return findAmong([['admins', admins]], search, this.deps.scheduler);
  }
}
