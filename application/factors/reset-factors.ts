import { withSessionsEnded } from '../../domain/users/account.ts';
import type { Call } from '../call.ts';
import { allOf, isSelf, withAccounts } from '../policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';
import type { AccountManager } from '../users/account-manager.ts';
import type { AboutUser } from '../users/policies.ts';
import { canSetPassword } from '../users/policies.ts';
import type { CodeThrottle } from './code-throttle.ts';
import { canChangeOwnFactors } from './policies.ts';

const canResetFactors: PermissionPolicy<AboutUser> = async (input, call, guard) => {
  await canSetPassword(input, call, guard);
  if (isSelf(input.userId, call)) await canChangeOwnFactors(input, call, guard);
};

/** For someone who has lost them. It ends all their sessions. False when they have none. */
export class ResetFactors implements UseCase<AboutUser, boolean> {
  readonly policy = allOf(withAccounts, canResetFactors);

  constructor(private readonly deps: { accountManager: AccountManager; codeThrottle: CodeThrottle }) {}

  async run({ userId }: AboutUser, call: Call): Promise<boolean> {
    const account = await this.deps.accountManager.require(userId);
    const changed = await this.deps.accountManager.change(account, call, (it) =>
      it.factors ? withSessionsEnded({ ...it, factors: null }) : it,
    );
    await this.deps.codeThrottle.forgive(account);
    return changed !== account;
  }
}
