import { refusal } from '../../../domain/errors.ts';
import { isOfLeaver, nameKey } from '../../../domain/facts/known-facts.ts';
import { batchesOf } from '../../../domain/lists.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import { unlessInvalid } from '../../../domain/recovery.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { SetUp } from '../../../domain/set-up/set-up.ts';
import { fold } from '../../../domain/text.ts';
import { type Account, newAccount } from '../../../domain/users/account.ts';
import { checkUserId } from '../../../domain/users/user-fields.ts';
import { EXTERNAL_SOURCE } from '../../../domain/users/user-service.ts';
import type { Call } from '../../use-case/call.ts';
import type { Draft } from '../draft.ts';
import { usernamesLike } from '../similar-usernames.ts';

/** Everyone who is to get something. */
function usernamesIn({ groups = {}, resources = [], portals = {}, grants = [] }: SetUp): string[] {
  const subjects = [...Object.values(portals).flatMap(({ owners = [] }) => owners), ...grants.map(({ to }) => to)];
  return [
    ...Object.values(groups).flatMap(({ members = [], manager }) => [...members, ...(manager ? [manager] : [])]),
    ...resources.flatMap(({ owner }) => owner ?? []),
    ...subjects.flatMap((it) => ('user' in it ? it.user : [])),
  ];
}

const keyOfUser = (name: string): string => nameKey({ kind: 'user', name });

const isValid = (userId: string): boolean =>
  unlessInvalid(
    () => Boolean(checkUserId(userId)),
    () => false,
  );

/** The accounts behind a set-up's usernames, as they will be. */
export class People {
  /** These are by folded username. */
  private readonly named: ReadonlyMap<string, string>;
  private readonly accounts = new Map<string, Account>();
  private readonly deleted = new Set<string>();
  /** By uid, those whom only the directory knows. Each gets an account once they are given something. */
  private readonly inDirectory = new Map<string, Account>();

  constructor(private readonly draft: Draft) {
    this.named = new Map(usernamesIn(draft.request.setUp).map((it) => [fold(it.trim()), it.trim()]));
  }

  /** Call it once the declared accounts have been added. */
  async read(): Promise<void> {
    const { deps, stored } = this.draft;
    const missing = (): string[] =>
      [...this.named].flatMap(([key, it]) => (this.accounts.has(key) || this.deleted.has(key) ? [] : it));
    if (deps.signInMethods.isOpen) return;
    for (const account of await stored.accountsNamed(missing())) this.accounts.set(fold(account.userId), account);
    const known = await stored.inBatches(missing().filter(isValid), (batch) => deps.userDirectory.describe(batch));
    const deleted = await this.deletedAmong(known.map(({ userId }) => userId));
    for (const { userId, name = null, email = null, source = EXTERNAL_SOURCE } of known) {
      if (deleted.has(userId)) {
        this.declareDeleted(userId, []);
        continue;
      }
      const account = this.newAccount({ userId, name, email, source });
      this.accounts.set(fold(userId), account);
      this.inDirectory.set(account.uid, account);
    }
  }

  /** To make one of these again would let a leaver back in. Not through `FactManager`, whose first read writes. */
  async deletedAmong(userIds: readonly string[]): Promise<Set<string>> {
    const { deps, stored } = this.draft;
    if (userIds.length === 0) return new Set();
    const logged = (await deps.factMigration.stillInLog('user.deleted')).filter(({ kind }) => kind === 'userDeleted');
    const deletions = await stored.inBatches(userIds.map(keyOfUser), (keys) => deps.facts.find('userDeleted', keys));
    const keys = new Set([...logged, ...deletions].filter(isOfLeaver).map(({ about }) => about));
    return new Set(userIds.filter((it) => keys.has(keyOfUser(it))));
  }

  names(userId: string): boolean {
    return this.named.has(fold(userId));
  }

  newAccount(fields: Pick<Account, 'userId'> & Partial<Account>): Account {
    return newAccount({ ...fields, uid: this.draft.deps.secrets.newId(), createdAt: this.draft.deps.clock.now() });
  }

  declare(account: Account): void {
    this.accounts.set(fold(account.userId), account);
  }

  /** What the file gives them is passed over. */
  declareDeleted(userId: string, path: SetUpPath): void {
    this.draft.holdBack({ kind: 'account', name: userId, path }, because('driftDeletedAccount', { userId }));
    this.deleted.add(fold(userId));
  }

  /** Undefined for a mistake, and for an account that has been deleted and could be made again. */
  async find(typed: string, path: SetUpPath): Promise<Account | undefined> {
    const { remarks, deps } = this.draft;
    const [userId, key] = [typed.trim(), fold(typed.trim())];
    if (this.accounts.has(key) || this.deleted.has(key)) return this.accounts.get(key);
    if (deps.signInMethods.isOpen) return remarks.mistake(path, because('noAccounts'));
    return remarks.unknown(path, because('noSuchUser', { userId }), userId, async () => [
      ...[...this.accounts.values()].map((it) => it.userId),
      ...(await usernamesLike(userId, deps)),
    ]);
  }

  /** For someone who is given something. */
  need(uid: string): void {
    const account = this.inDirectory.get(uid);
    if (account && this.inDirectory.delete(uid)) this.draft.outcome.accounts.added.push(account);
  }

  /** Call it last, when it is known who needs an account. */
  planCreation(): void {
    const { outcome, steps, deps } = this.draft;
    const create = async (accounts: readonly Account[], call: Call): Promise<void> => {
      const uids = accounts.map(({ uid }) => uid).values();
      const made = await deps.accountWriter.createMany(accounts, call, () => uids.next().value ?? '');
      const taken = made.length < accounts.length && accounts.find(({ uid }) => !made.some((it) => it.uid === uid));
      if (taken) throw refusal('setUpOvertaken', { name: taken.userId });
    };
    for (const batch of batchesOf(outcome.accounts.added)) steps.add('accounts', (call) => create(batch, call));
  }
}
