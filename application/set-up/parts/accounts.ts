// Accounts of an outside source, declared ahead of their first sign-in. From then on the account is the person's.
import { actsAsSuperAdmin, subjectKeysOf } from '../../../domain/access/principal.ts';
import { refusal } from '../../../domain/errors.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { DeclaredAccount } from '../../../domain/set-up/set-up.ts';
import { fold } from '../../../domain/text.ts';
import { type Account, LOCAL_SOURCE, mayEnter } from '../../../domain/users/account.ts';
import { ROLE_USER } from '../../../domain/users/authority.ts';
import { checkDisplayName, checkEmail, checkUserId } from '../../../domain/users/user-fields.ts';
import { EXTERNAL_SOURCE } from '../../../domain/users/user-service.ts';
import { byFoldedId } from '../../accounts/account-manager.ts';
import type { Call } from '../../use-case/call.ts';
import { type Draft, differences, type Thing } from '../draft.ts';
import type { People } from './people.ts';

type Declared = Pick<Account, 'source' | 'name' | 'email'>;

/** In the place of a source's name, so that no client takes a declared address for a verified one. */
const DECLARED_EMAIL = '(set-up)';

/** Nobody has signed in to it yet. */
export const isWaiting = ({ source, subjectId }: Account): boolean => source !== LOCAL_SOURCE && subjectId === null;

const fieldsOf = ({ source, name, email }: Declared) => ({ source, name, email });

const requireDuty = ({ deps, caller }: Draft) => deps.guard.requireDuty(caller, 'manageUsers', 'configure');

async function requireMayManage(draft: Draft, account: Account): Promise<void> {
  const { deps, caller } = draft;
  if (actsAsSuperAdmin(caller)) return;
  await requireDuty(draft);
  const isPlain = account.authorities.every((it) => it === ROLE_USER) && !deps.superAdmins.includes(account);
  // Without what everyone holds, which any newcomer gets anyway.
  const held = await deps.guard.grantsOf(subjectKeysOf(account).slice(0, -1));
  if (!isPlain || deps.guard.leadingToDuty(held).length > 0)
    throw refusal('setUpAccountHoldsDuty', { userId: account.userId });
}

function thingOf(draft: Draft, account: Account, path: SetUpPath): Thing {
  const obstacle = draft.obstacleIn(() => requireMayManage(draft, account));
  return { kind: 'account', id: account.uid, name: account.userId, path, obstacle };
}

function check({ remarks, deps }: Draft, userId: string, declared: DeclaredAccount, path: SetUpPath): Declared | null {
  const { source } = declared;
  const known = deps.signInMethods.sources.map(({ name }) => name);
  const name = remarks.checked([...path, 'name'], () => checkDisplayName(declared.name ?? '')) ?? null;
  const email = remarks.checked([...path, 'email'], () => checkEmail(declared.email ?? '')) ?? null;
  if (deps.superAdmins.lists(userId)) remarks.mistake(path, because('setUpSuperAdminAccount', { userId }));
  else if (known.includes(source)) return { source, name, email };
  else remarks.mistake([...path, 'source'], because('setUpNeedsOutsideSource', { source, known }));
  return null;
}

async function update(draft: Draft, account: Account, wanted: Declared, call: Call): Promise<void> {
  const { deps, operations } = draft;
  const { userId } = account;
  const { source, name, email } = wanted;
  const waiting = await deps.accountWriter.reload(account);
  if (!isWaiting(waiting)) throw refusal('setUpOvertaken', { name: userId });
  await requireMayManage(draft, waiting);
  if (source !== account.source) await operations.app.moveUser({ userId, source }, call);
  const edit = (current: Account, changes: Partial<Account>): Promise<Account> =>
    deps.accountManager.change(current, call, (it) => (isWaiting(it) ? { ...it, ...changes } : it));
  const edited = await edit(waiting, { name, email });
  // A change of address clears its source.
  if (email && edited.emailSource !== DECLARED_EMAIL) await edit(edited, { emailSource: DECLARED_EMAIL });
}

async function planExisting(draft: Draft, account: Account, wanted: Declared, path: SetUpPath): Promise<void> {
  const { remarks, marks, steps, operations } = draft;
  const { userId } = account;
  const thing = thingOf(draft, account, path);
  const isMoved = account.source !== wanted.source;
  if (!mayEnter(account)) remarks.drifted(thing, because('driftLeaver', { userId }));
  if (!isWaiting(account) || !mayEnter(account)) {
    if (marks.mine('account', account.uid)) await draft.keep(thing);
    else if (isMoved && account.source !== EXTERNAL_SOURCE)
      remarks.mistake(path, because('setUpAccountOfOtherSource', account));
    return;
  }
  const [present, fields] = [fieldsOf(account), fieldsOf(wanted)];
  const disagreements = differences(present, fields).flatMap(({ field, after }) => (after === null ? [] : field));
  const obstacle = isMoved ? draft.obstacleTo(operations.useCases.moveUser, { userId, ...wanted }) : thing.obstacle;
  if ((await draft.settle({ ...thing, obstacle, present, wanted: fields, disagreements })) === 'update')
    steps.add('accounts', (call) => update(draft, account, wanted, call));
}

export async function planAccounts(draft: Draft, people: People): Promise<void> {
  const { remarks, marks, stored, outcome, steps, sight } = draft;
  const all = await remarks.named('accounts', draft.request.setUp.accounts, checkUserId);
  // Whether someone has signed in is not told to everyone.
  const obstacle = all.size > 0 && !sight.readsAll && (await draft.obstacleIn(() => requireDuty(draft))());
  if (obstacle) remarks.mistake(['accounts'], obstacle);
  if (obstacle) all.clear();
  const names = [...all.values(), ...marks.ofKind('account')].map(({ name }) => name);
  const existing = byFoldedId(await stored.accountsNamed(names));
  await marks.lookUp(
    'account',
    [...existing.values()].map(({ uid }) => uid),
  );
  const missing = [...all].flatMap(([key, { name }]) => (existing.has(key) ? [] : name));
  const deleted = await people.deletedAmong(missing);
  for (const [key, { name: userId, path, declared }] of all) {
    const [wanted, account] = [check(draft, userId, declared, path), existing.get(key)];
    if (account) {
      people.declare(account);
      if (wanted) await planExisting(draft, account, wanted, path);
    } else if (deleted.has(userId)) {
      people.declareDeleted(userId, path);
    } else {
      const made = people.newAccount({ userId, ...wanted, ...(wanted?.email && { emailSource: DECLARED_EMAIL }) });
      people.declare(made);
      outcome.accounts.added.push(made);
      await draft.settle({ ...thingOf(draft, made, path), present: null, wanted: fieldsOf(made) });
    }
  }
  // `People` makes them, in a later step.
  if (outcome.accounts.added.length > 0) steps.add('accounts', () => requireDuty(draft));
  for (const account of existing.values()) {
    const { uid, userId } = account;
    if (all.has(fold(userId)) || !marks.mine('account', uid)) continue;
    // Deleting one that is shut out would let its person in afresh.
    const goes = isWaiting(account) && mayEnter(account) && !people.names(userId);
    await draft.letGo(goes ? 'remove' : 'release', thingOf(draft, account, []));
    if (!goes) continue;
    outcome.accounts.removed.push(account);
    steps.add('delete', async (call) => {
      const present = await draft.deps.accountWriter.reload(account);
      if (!isWaiting(present)) throw refusal('setUpOvertaken', { name: userId });
      await requireMayManage(draft, present);
      // Its grants have gone, and it has no way in. `deleteUser` disables first, which a rerun would take for a leaver.
      await draft.deps.accountWriter.remove(present, call);
    });
  }
}
