import { withSessionsEnded } from '../../domain/users/account.ts';
import { type AboutUser, canSetPassword } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { allOf, isSelf, withAccounts } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { canChangeOwnFactors } from './policies.ts';

const canResetFactors: PermissionPolicy<AboutUser> = async (input, call, guard) => {
  await canSetPassword(input, call, guard);
  if (isSelf(input.userId, call)) await canChangeOwnFactors(input, call, guard);
};

/** For someone who has lost them. It ends all their sessions. False when they have none. */
export class ResetFactors implements UseCase<AboutUser, boolean> {
  readonly policy = allOf(withAccounts, canResetFactors);

  constructor(private readonly deps: Needs<'accountManager' | 'codeThrottle'>) {}

  async run({ userId }: AboutUser, call: Call): Promise<boolean> {
    const account = await this.deps.accountManager.require(userId);
    const changed = await this.deps.accountManager.change(account, call, (it) =>
      it.factors ? withSessionsEnded({ ...it, factors: null }) : it,
    );
    await this.deps.codeThrottle.forgive(account);
    return changed !== account;
  }
}
