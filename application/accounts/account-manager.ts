import { isLive } from '../../domain/collection.ts';
import { unsupported } from '../../domain/errors.ts';
import { deletedUserCreated, userDeleted } from '../../domain/facts/known-facts.ts';
import { ownSubject } from '../../domain/sessions/caller.ts';
import type { Session } from '../../domain/sessions/session.ts';
import { subjectKey, userSubject } from '../../domain/subject.ts';
import type { FollowUps } from '../../domain/system.ts';
import { fold } from '../../domain/text.ts';
import {
  type Account,
  isCurrentSession,
  newAccount,
  withEnabled,
  withoutOutdatedLinks,
  withSessionsEnded,
} from '../../domain/users/account.ts';
import { MAX_AUTHORITIES, tooManyAuthorities } from '../../domain/users/authority.ts';
import { noSuchUser } from '../../domain/users/user-fields.ts';
import { accountChangeEvents } from '../audit/account-events.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { accountSnapshot, authorityEvent, userEvent } from '../audit/events.ts';
import type { ClientSessions } from '../credentials/client-sessions.ts';
import { factsOfSetUp, SET_UP_KINDS } from '../facts/changes.ts';
import type { FactManager } from '../facts/fact-manager.ts';
import { changesStanding, type HistoryRecorder } from '../history/history-recorder.ts';
import type { Outbox } from '../notices/outbox.ts';
import { batched, union } from '../support/batching.ts';
import { untilUncontested } from '../support/retry.ts';
import type { Call } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';

export type AccountFields = Pick<Account, 'userId'> & Partial<Account>;

type Edit = (current: Account) => Account;

export function byFoldedId<T extends { readonly userId: string }>(users: readonly T[]): Map<string, T> {
  return new Map(users.map((user) => [fold(user.userId), user]));
}

interface Deps extends Needs<'users' | 'authorities' | 'sessions' | 'clock' | 'secrets'> {
  clientSessions: ClientSessions;
  followUps: FollowUps;
  outbox: Outbox;
  historyRecorder: HistoryRecorder;
  factManager: FactManager;
  auditTrail: AuditTrail;
}

/** Reads and writes accounts, so that every change is audited and none overwrites another. */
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

  /** Null when the id is taken. */
  async create(fields: AccountFields, call: Call): Promise<Account | null> {
    return (await this.createMany([fields], call))[0] ?? null;
  }

  /** Skips the ids that are taken. */
  async createMany(all: readonly AccountFields[], call: Call): Promise<Account[]> {
    const createdAt = this.deps.clock.now();
    const accounts = all.map((fields) => newAccount({ ...fields, uid: this.deps.secrets.newId(), createdAt }));
    await this.noteSetUp(accounts, call);
    return this.deps.auditTrail.insert(call, this.deps.users, accounts, (account) =>
      userEvent('user.created', account.userId, { after: accountSnapshot(account) }),
    );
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
    const isEnded = (it: Session): boolean =>
      it.id !== spare?.id && isLive(it, this.deps.clock.now()) && isCurrentSession(it, account);
    const endedAny = (): Promise<boolean> =>
      this.deps.sessions.listByUser(account.uid).then(
        (sessions) => sessions.some(isEnded),
        () => true,
      );
    const { after } = await this.write(account, call, (current) => withSessionsEnded(current, spare), endedAny);
    await this.clearAway(after);
    return after;
  }

  /** It may be the write that shuts someone out, so nothing that they can pile up is read before it. */
  private write(
    account: Account,
    call: Call,
    edit: Edit,
    isWorthAuditing = async (): Promise<boolean> => true,
  ): Promise<{ before: Account; after: Account }> {
    let before = account;
    return untilUncontested(async () => {
      const edited = edit(before);
      if (edited === before) return { before, after: before };
      const after = { ...withoutOutdatedLinks(before, edited), version: before.version + 1 };
      const events = accountChangeEvents(before, after);
      if (events.some(({ kind }) => SET_UP_KINDS.includes(kind))) await this.noteSetUp([after], call);
      if (changesStanding(before, after)) await this.deps.historyRecorder.keepAccounts([before]);
      let isStored = false;
      await this.deps.auditTrail.change(call, events, async () => {
        isStored = await this.deps.users.update(after);
        return isStored && isWorthAuditing();
      });
      if (isStored) {
        this.deps.outbox.tellOfChange(before, after, events);
        return { before, after };
      }
      before = await this.reload(account);
      return null;
    });
  }

  /** What is left of the sessions of earlier epochs, which have stopped working already. */
  private async clearAway(account: Account): Promise<void> {
    const { uid, sessionEpoch, sparedSessionId } = account;
    await Promise.all([
      this.deps.clientSessions.afterEarlierSessions(account),
      this.deps.followUps.run('removing the ended sessions', () =>
        this.deps.sessions.removeBeforeEpoch(uid, sessionEpoch, sparedSessionId),
      ),
    ]);
  }

  private noteSetUp(accounts: readonly Account[], { caller }: Call): Promise<void> {
    const [by, now] = [caller && ownSubject(caller), this.deps.clock.now()];
    return this.deps.factManager.note(accounts.flatMap((account) => factsOfSetUp(account, by, now)));
  }

  async grantAuthority(account: Account, authority: string, call: Call): Promise<Account> {
    if (account.authorities.includes(authority)) return account;
    if (account.authorities.length >= MAX_AUTHORITIES) throw tooManyAuthorities();
    const event = authorityEvent('authority.granted', account, [...account.authorities, authority].sort());
    await this.deps.historyRecorder.keepAccounts([account], []);
    await this.deps.auditTrail.change(call, [event], async () => {
      if (!(await this.deps.authorities.grant(account.uid, authority))) return false;
      // Parallel calls may each have found the last free place.
      if ((await this.reload(account)).authorities.length <= MAX_AUTHORITIES) return true;
      await this.deps.authorities.revoke(account.uid, authority);
      throw tooManyAuthorities();
    });
    return this.reload(account);
  }

  async revokeAuthority(account: Account, authority: string, call: Call): Promise<Account> {
    if (!account.authorities.includes(authority)) return account;
    const remaining = account.authorities.filter((held) => held !== authority);
    const event = authorityEvent('authority.revoked', account, remaining);
    await this.deps.historyRecorder.keepAccounts([account]);
    await this.deps.auditTrail.change(call, [event], () => this.deps.authorities.revoke(account.uid, authority));
    return this.reload(account);
  }

  /** A repository that was written for an earlier release may drop them, and the password alone would go on working. */
  async requireFactorsStored(account: Account): Promise<void> {
    if ((await this.reload(account)).factors) return;
    throw unsupported("This program's UserRepository does not keep an account's `factors`, so none can be added.");
  }

  private async reload({ uid, userId }: Account): Promise<Account> {
    const account = await this.deps.users.findByUid(uid);
    if (!account) throw noSuchUser(userId);
    return account;
  }

  async remove(account: Account, call: Call): Promise<boolean> {
    const event = userEvent('user.deleted', account.userId, { before: accountSnapshot(account) });
    await this.deps.historyRecorder.keepAccounts([account]);
    const { userId, createdAt } = account;
    await this.deps.factManager.note([
      userDeleted(userId, this.deps.clock.now()),
      deletedUserCreated(userId, createdAt),
    ]);
    const isRemoved = await this.deps.auditTrail.change(call, [event], () => this.deps.users.remove(account.uid));
    await this.deps.factManager.forget(subjectKey(userSubject(account)));
    return isRemoved;
  }
}
