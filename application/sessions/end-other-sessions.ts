import { type Call, callerOf } from '../call.ts';
import { allOf, recentIfStrict, withAccounts } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { AccountManager } from '../users/account-manager.ts';
import { type AboutUserOrSelf, selfOrCanManageUser } from '../users/policies.ts';

/** Ends every session of a user but the one that asks. */
export class EndOtherSessions implements UseCase<AboutUserOrSelf, boolean> {
  readonly policy = allOf(withAccounts, selfOrCanManageUser, recentIfStrict);

  constructor(private readonly deps: { accountManager: AccountManager }) {}

  async run({ userId }: AboutUserOrSelf, call: Call): Promise<boolean> {
    const caller = callerOf(call);
    const account = await this.deps.accountManager.require(userId ?? caller.userId);
    await this.deps.accountManager.endSessions(account, call, caller.session);
    return true;
  }
}
