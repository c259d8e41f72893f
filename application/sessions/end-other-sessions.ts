import { type AboutUserOrSelf, selfOrCanManageUser } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { allOf, recentIfStrict, withAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

/** Ends every session of a user but the one that asks. */
export class EndOtherSessions implements UseCase<AboutUserOrSelf, boolean> {
  readonly policy = allOf(withAccounts, selfOrCanManageUser, recentIfStrict);

  constructor(private readonly deps: Needs<'accountManager'>) {}

  async run({ userId }: AboutUserOrSelf, call: Call): Promise<boolean> {
    const caller = callerOf(call);
    const account = await this.deps.accountManager.require(userId ?? caller.userId);
    await this.deps.accountManager.endSessions(account, call, caller.session);
    return true;
  }
}
