import { userSubject } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import { type Account, mayEnter } from '../../domain/users/account.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { COST_OF_READS, type Findings, findAmong, IDLE_MS, type Search, throughPages } from './findings.ts';

type Deps = Needs<'users' | 'tokenManager' | 'sessionManager' | 'userDirectory' | 'clock' | 'scheduler'>;

/** Enabled accounts that are old enough to tell, and have not been used for long. */
export class FindDormantAccounts implements UseCase<Search, Findings<User>> {
  readonly writes = 'never';
  readonly policy = onDuty('manageUsers');

  constructor(private readonly deps: Deps) {}

  run(search: Search): Promise<Findings<User>> {
    const { users, userDirectory, clock, scheduler } = this.deps;
    const since = clock.now() - IDLE_MS;
    // Someone who brings their provider's JWT with each request never signs in here.
    const isIdle = (account: Account): boolean =>
      mayEnter(account) && Math.max(account.createdAt, account.lastSignInAt ?? 0, account.vouchedAt ?? 0) < since;
    const filter = { notSignedInSince: since, createdBefore: since };
    const accounts = throughPages(
      {
        read: (page) => users.search({ ...page, keyword: '', includeDisabled: false, filter }),
        keyOf: ({ userId }) => fold(userId),
      },
      () => async (it) => (isIdle(it) && !(await this.isUsedOtherwise(it, since)) ? userDirectory.view(it) : null),
      (account) => (isIdle(account) ? COST_OF_READS : 1),
    );
    return findAmong([['accounts', accounts]], search, scheduler);
  }

  /** Neither a token nor a session that goes on counts as a sign-in. */
  private async isUsedOtherwise(account: Account, since: number): Promise<boolean> {
    const tokens = await this.deps.tokenManager.listLive(userSubject(account));
    if (tokens.some(({ lastUsedAt }) => (lastUsedAt ?? 0) >= since)) return true;
    return (await this.deps.sessionManager.listOpen(account)).length > 0;
  }
}
