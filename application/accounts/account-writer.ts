import { refusal } from '../../domain/errors.ts';
import { declaredUserDeleted, deletedUserCreated, userDeleted } from '../../domain/facts/known-facts.ts';
import { type GroupRef, justDeleted, MAX_GROUPS_PER_USER, type Membership } from '../../domain/groups/group.ts';
import { memberTag } from '../../domain/history/tags.ts';
import { ownSubject } from '../../domain/sessions/caller.ts';
import { groupSubject, subjectKey, userSubject } from '../../domain/subject.ts';
import { type Account, newAccount } from '../../domain/users/account.ts';
import { MAX_AUTHORITIES, tooManyAuthorities } from '../../domain/users/authority.ts';
import { withOutsideGroupDates } from '../../domain/users/joining.ts';
import { noSuchUser } from '../../domain/users/user-fields.ts';
import type { AuditEvent, AuditTrail } from '../audit/audit-trail.ts';
import { accountSnapshot, authorityEvent, subjectEvent, userEvent } from '../audit/events.ts';
import type { SignInChecks } from '../credentials/sign-in-checks.ts';
import { factsOfSetUp, SET_UP_KINDS } from '../facts/changes.ts';
import type { FactManager } from '../facts/fact-manager.ts';
import { changesStanding, type HistoryRecorder } from '../history/history-recorder.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { type ExclusiveRoles, joinerOf } from './exclusive-roles.ts';

type AccountFields = Pick<Account, 'userId'> & Partial<Account>;

/** What changes nobody's access. The hash must be of the same password. */
type Upkeep = Partial<Pick<Account, 'lastSignInAt' | 'language' | 'passwordHash'>>;

function refuseMoreGroupsThan(most: number, accounts: readonly Account[]): void {
  const full = accounts.find((account) => account.groups.length > most);
  if (full) throw refusal('inTooManyGroups', { userId: full.userId, most: MAX_GROUPS_PER_USER });
}

const membershipOf = ({ uid, name }: GroupRef, { caller }: Call, addedAt: number): Membership => ({
  uid,
  name,
  ...(caller && { addedBy: caller.userId }),
  addedAt,
});

interface Deps extends CoreNeeds<'users' | 'authorities' | 'memberships' | 'groups' | 'clock' | 'secrets'> {
  historyRecorder: HistoryRecorder;
  exclusiveRoles: ExclusiveRoles;
  factManager: FactManager;
  auditTrail: AuditTrail;
  signInChecks: SignInChecks;
}

/** Makes every write to an account, its authorities and its memberships, each with its history, facts and audit entry. */
export class AccountWriter {
  constructor(private readonly deps: Deps) {}

  /** Null when the id is taken. */
  async create(fields: AccountFields, call: Call): Promise<Account | null> {
    return (await this.createMany([fields], call))[0] ?? null;
  }

  /** Skips the ids that are taken. */
  async createMany(
    all: readonly AccountFields[],
    call: Call,
    newUid = () => this.deps.secrets.newId(),
  ): Promise<Account[]> {
    const createdAt = this.deps.clock.now();
    const accounts = all.map((fields) => {
      const groups = (fields.groups ?? []).map((group) => membershipOf(group, call, createdAt));
      return withOutsideGroupDates(null, newAccount({ ...fields, groups, uid: newUid(), createdAt }), createdAt);
    });
    await this.noteSetUp(accounts, call);
    const write = (): Promise<Account[]> =>
      this.deps.auditTrail.insert(call, this.deps.users, accounts, (account) =>
        userEvent('user.created', account.userId, { after: accountSnapshot(account) }),
      );
    const members = accounts.filter(({ groups }) => groups.length > 0);
    if (members.length === 0) return write();
    const { exclusiveRoles } = this.deps;
    const joiners = members.map((it) => joinerOf(it, it.groups));
    const undo = async (stored: Account[]): Promise<void> => {
      const obstacles = await exclusiveRoles.obstaclesToJoining(stored.map((it) => joinerOf(it, it.groups)));
      for (const account of stored.filter((_, i) => obstacles[i]))
        for (const group of account.groups) await this.leave([account], group, call);
    };
    return exclusiveRoles.joining(
      members.flatMap(({ groups }) => groups),
      async () => joiners,
      { write, undo },
    );
  }

  /** One attempt of `AccountManager.change`, which is the way to edit an account. False when another write came first. */
  async replace(
    { before, after, events }: { before: Account; after: Account; events: readonly AuditEvent[] },
    call: Call,
    isWorthAuditing = async (): Promise<boolean> => true,
  ): Promise<boolean> {
    if (events.some(({ kind }) => SET_UP_KINDS.includes(kind))) await this.noteSetUp([after], call);
    const isNewStanding = changesStanding(before, after);
    if (isNewStanding) await this.deps.historyRecorder.keepAccounts([before]);
    const mayEndAccess = isNewStanding || events.length > 0 || after.sessionEpoch !== before.sessionEpoch;
    let isStored = false;
    await this.change(mayEndAccess ? [before] : [], call, events, async () => {
      isStored = await this.deps.users.update(after);
      return isStored && isWorthAuditing();
    });
    return isStored;
  }

  /** It leaves no trace, and is not tried again: if another write came first, it returns its argument. */
  async touch(account: Account, upkeep: Upkeep): Promise<Account> {
    const after = { ...account, ...upkeep, version: account.version + 1 };
    return (await this.deps.users.update(after)) ? after : account;
  }

  async grantAuthority(account: Account, authority: string, call: Call): Promise<Account> {
    if (account.authorities.includes(authority)) return account;
    if (account.authorities.length >= MAX_AUTHORITIES) throw tooManyAuthorities();
    const event = authorityEvent('authority.granted', account, [...account.authorities, authority].sort());
    await this.deps.historyRecorder.keepAccounts([account], []);
    await this.change([account], call, [event], async () => {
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
    await this.change([account], call, [event], () => this.deps.authorities.revoke(account.uid, authority));
    return this.reload(account);
  }

  /** If one of them can not join one of the groups, nobody joins any. */
  async join(accounts: readonly Account[], groups: readonly GroupRef[], call: Call): Promise<void> {
    if (accounts.length === 0 || groups.length === 0) return;
    refuseMoreGroupsThan(MAX_GROUPS_PER_USER - groups.length, accounts);
    const [members, uids] = [accounts.map((it) => it.userId), accounts.map((it) => it.uid)];
    const events = groups.map((it) => subjectEvent('group.members_added', groupSubject(it), { after: { members } }));
    const undo = async (): Promise<void> => {
      for (const { uid } of groups) await this.deps.memberships.remove(uid, uids);
    };
    const write = async (): Promise<boolean> => {
      await this.deps.historyRecorder.keepAccounts(accounts, []);
      const now = this.deps.clock.now();
      for (const group of groups) await this.deps.memberships.add(membershipOf(group, call, now), uids);
      // Meanwhile a group may have been deleted, or parallel calls may each have found a user's last free place.
      const stored = await Promise.all(groups.map(({ uid }) => this.deps.groups.findByUid(uid)));
      const joined = await this.deps.users.findByUserIds(members);
      try {
        for (const [i, group] of groups.entries()) if (!stored[i]) throw justDeleted(group);
        refuseMoreGroupsThan(MAX_GROUPS_PER_USER, joined);
        return true;
      } catch (refusal) {
        await undo();
        throw refusal;
      }
    };
    const joiners = async () => (await this.deps.users.findByUserIds(members)).map((it) => joinerOf(it, groups));
    await this.change(accounts, call, events, () => this.deps.exclusiveRoles.joining(groups, joiners, { write, undo }));
  }

  async leave(accounts: readonly Account[], group: GroupRef, call: Call): Promise<void> {
    if (accounts.length === 0) return;
    const [members, uids] = [accounts.map((it) => it.userId), accounts.map((it) => it.uid)];
    const event = subjectEvent('group.members_removed', groupSubject(group), { before: { members } });
    await this.change(accounts, call, [event], async () => {
      await this.deps.historyRecorder.keepAccounts(accounts, [memberTag(subjectKey(groupSubject(group)))]);
      await this.deps.memberships.remove(group.uid, uids);
      return true;
    });
  }

  async remove(account: Account, call: Call): Promise<boolean> {
    const event = userEvent('user.deleted', account.userId, { before: accountSnapshot(account) });
    await this.deps.historyRecorder.keepAccounts([account]);
    const { userId, createdAt } = account;
    await this.deps.factManager.note([
      (call.setUp ? declaredUserDeleted : userDeleted)(userId, this.deps.clock.now()),
      deletedUserCreated(userId, createdAt),
    ]);
    const isRemoved = await this.change([account], call, [event], () => this.deps.users.remove(account.uid));
    await this.deps.factManager.forget(subjectKey(userSubject(account)));
    return isRemoved;
  }

  async reload({ uid, userId }: Account): Promise<Account> {
    const account = await this.deps.users.findByUid(uid);
    if (!account) throw noSuchUser(userId);
    return account;
  }

  /** Even a gain can end a sign-in at a client, since an administrator may need a second factor. */
  private change(
    accounts: readonly Account[],
    call: Call,
    events: readonly AuditEvent[],
    write: () => Promise<boolean>,
  ): Promise<boolean> {
    const userUids = accounts.map(({ uid }) => uid);
    return this.deps.signInChecks.around({ userUids }, () => this.deps.auditTrail.change(call, events, write));
  }

  private noteSetUp(accounts: readonly Account[], { caller }: Call): Promise<void> {
    const [by, now] = [caller && ownSubject(caller), this.deps.clock.now()];
    return this.deps.factManager.note(accounts.flatMap((account) => factsOfSetUp(account, by, now)));
  }
}
