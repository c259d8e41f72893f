import { type GatehouseError, hasCode } from '../../domain/errors.ts';
import { batchesOf } from '../../domain/lists.ts';
import type { Progress } from '../../domain/transfer/progress.ts';
import { type Account, isUnclaimed, mayEnter } from '../../domain/users/account.ts';
import type { DeliveredLink, PasswordLinks } from '../links/password-links.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';

/** Mails that are on their way at once. */
const LANES = 4;

/** Invites those of an import whose accounts nothing opens yet. */
export class BulkInviter {
  constructor(private readonly deps: Needs<'accountManager'> & { passwordLinks: PasswordLinks }) {}

  async invite(userIds: readonly string[], home: string, call: Call, progress?: Progress): Promise<DeliveredLink[]> {
    const invitations: DeliveredLink[] = [];
    let outage: GatehouseError | undefined;
    for (const batch of batchesOf(userIds, LANES)) {
      const accounts = await Promise.all(batch.map((userId) => this.deps.accountManager.find(userId)));
      const sent = await Promise.all(
        accounts.filter(awaitsInvitation).map(async (account) => {
          const link = await this.deps.passwordLinks.issue(account, 'invitation', home, call);
          // Each further try would wait for the time-out.
          return outage
            ? { ...link, sentTo: null, mailProblem: outage }
            : this.deps.passwordLinks.deliver(account, link);
        }),
      );
      outage ??= sent.map(({ mailProblem }) => mailProblem).find((problem) => hasCode(problem, 'UNAVAILABLE'));
      invitations.push(...sent);
      progress?.('Inviting', invitations.length, userIds.length);
    }
    return invitations;
  }
}

export const awaitsInvitation = (account: Account | null | undefined): account is Account =>
  !!account && isUnclaimed(account) && mayEnter(account);
