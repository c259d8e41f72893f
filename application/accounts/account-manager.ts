import { isLive } from '../../domain/collection.ts';
import { refusal } from '../../domain/errors.ts';
import { ignoreOutage } from '../../domain/recovery.ts';
import { type Session, sidOf } from '../../domain/sessions/session.ts';
import { fold } from '../../domain/text.ts';
import {
  type Account,
  isCurrentSession,
  LOCAL_SOURCE,
  withEnabled,
  withoutOutdatedLinks,
  withSessionsEnded,
} from '../../domain/users/account.ts';
import { withChosenEmail, withEmailSource, withoutOutdatedProof } from '../../domain/users/email-proof.ts';
import { withOutsideGroupDates } from '../../domain/users/joining.ts';
import { noSuchUser } from '../../domain/users/user-fields.ts';
import { accountChangeEvents } from '../audit/account-events.ts';
import type { AccountNotices } from '../notices/account-notices.ts';
import { batched, union } from '../support/batching.ts';
import { untilUncontested } from '../support/retry.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { AccountWriter } from './account-writer.ts';

/** How long an answer waits for the removal of the sessions that it has ended. */
const CLEAN_UP_MS = 2000;

type Edit = (current: Account) => Account;

export function byFoldedId<T extends { readonly userId: string }>(users: readonly T[]): Map<string, T> {
  return new Map(users.map((user) => [fold(user.userId), user]));
}

interface Deps extends CoreNeeds<'users' | 'sessions' | 'clientSignIns' | 'clock' | 'scheduler'> {
  accountNotices: AccountNotices;
  accountWriter: AccountWriter;
}

/** Finds and edits accounts, so that no edit overwrites another, and sees to the mail and the clean-up that follow. */
export class AccountManager {
  /** By folded id. The map may hold more than was asked for. */
  readonly findMany = batched(async (lists: (readonly string[])[]): Promise<ReadonlyMap<string, Account>> => {
    return byFoldedId(await this.deps.users.findByUserIds(union(lists)));
  });

  constructor(private readonly deps: Deps) {}

  async find(userId: string): Promise<Account | null> {
    return (await this.findMany([userId.trim()])).get(fold(userId.trim())) ?? null;
  }

  async require(userId: string): Promise<Account> {
    const account = await this.find(userId);
    if (!account) throw noSuchUser(userId);
    return account;
  }

  /** `edit` runs again on a fresh copy if another write came first. Returning its argument writes nothing. */
  async change(account: Account, call: Call, edit: Edit): Promise<Account> {
    const { before, after } = await this.write(account, call, edit);
    if (after.sessionEpoch !== before.sessionEpoch) await this.clearAway(after);
    return after;
  }

  /**
   * Doing it again finishes a clean-up that was cut short. `takeStock` runs once they are shut out, while the sessions
   * that this has ended are still stored.
   */
  async disable(account: Account, call: Call, takeStock?: () => Promise<void>): Promise<Account> {
    const { after } = await this.write(account, call, (current) => withEnabled(current, false));
    try {
      await takeStock?.();
    } finally {
      await this.clearAway(after);
    }
    return after;
  }

  /** With no session to end there is nothing to audit. The epoch moves all the same, for a sign-in that is under way. */
  async endSessions(account: Account, call: Call, spare: Session | null = null): Promise<Account> {
    const endedAny = (): Promise<boolean> => this.hasSessionBeside(spare, account).catch(() => true);
    const { after } = await this.write(account, call, (current) => withSessionsEnded(current, spare), endedAny);
    await this.clearAway(after);
    return after;
  }

  /** An idle one counts if it is signed in to a client, whose own session goes on. */
  private async hasSessionBeside(spare: Session | null, account: Account): Promise<boolean> {
    const sessions = await this.deps.sessions.listByUser(account.uid);
    const others = sessions.filter((it) => it.id !== spare?.id && isCurrentSession(it, account));
    if (others.some((it) => isLive(it, this.deps.clock.now()))) return true;
    const sids = new Set(others.map(sidOf));
    return sids.size > 0 && (await this.deps.clientSignIns.listOf([account.uid])).some(({ sid }) => sids.has(sid));
  }

  /** It may be the write that shuts someone out, so nothing that they can pile up is read before it. */
  private write(
    account: Account,
    call: Call,
    edit: Edit,
    isWorthAuditing?: () => Promise<boolean>,
  ): Promise<{ before: Account; after: Account }> {
    let before = account;
    return untilUncontested(async () => {
      const edited = edit(before);
      if (edited === before) return { before, after: before };
      const isOwn = before.source === LOCAL_SOURCE && call.caller?.account?.uid === before.uid;
      const dated = withOutsideGroupDates(before, edited, this.deps.clock.now());
      const marked = isOwn ? withChosenEmail(before, dated) : dated;
      const after = {
        ...withEmailSource(before, withoutOutdatedProof(before, withoutOutdatedLinks(before, marked))),
        version: before.version + 1,
      };
      const change = { before, after, events: accountChangeEvents(before, after) };
      const replace = (): Promise<boolean> => this.deps.accountWriter.replace(change, call, isWorthAuditing);
      if (await this.deps.accountNotices.tellOf(change, replace)) return { before, after };
      before = await this.deps.accountWriter.reload(account);
      return null;
    });
  }

  /** The sessions of earlier epochs have stopped working already, and any that an outage leaves are swept away later. */
  private clearAway({ uid, sessionEpoch, sparedSessionId }: Account): Promise<void> {
    const removal = this.deps.sessions.removeBeforeEpoch(uid, sessionEpoch, sparedSessionId);
    return this.deps.scheduler.waitAtMost(CLEAN_UP_MS, removal.catch(ignoreOutage));
  }

  /** A repository that was written for an earlier release may drop them, and the password alone would go on working. */
  async requireFactorsStored(account: Account): Promise<void> {
    if ((await this.deps.accountWriter.reload(account)).factors) return;
    throw refusal('ownUserRepository');
  }
}
