import type { Grant } from '../../../domain/access/grant.ts';
import { checkGroupName, type Group } from '../../../domain/groups/group.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { DeclaredGroup } from '../../../domain/set-up/set-up.ts';
import { userSubject } from '../../../domain/subject.ts';
import { fold } from '../../../domain/text.ts';
import { type Account, mayEnter } from '../../../domain/users/account.ts';
import type { Draft, Thing } from '../draft.ts';
import { type Listed, Members } from './members.ts';
import type { People } from './people.ts';

interface Declared {
  readonly name: string;
  readonly path: SetUpPath;
  readonly declared: DeclaredGroup;
}

function thingOf(draft: Draft, { uid, name }: Group, path: SetUpPath, isNew = false): Thing {
  const { createGroup, deleteGroup } = draft.operations.useCases;
  const obstacle = isNew ? draft.obstacleTo(createGroup, { name }) : draft.obstacleTo(deleteGroup, { group: name });
  return { kind: 'group', id: uid, name, path, obstacle };
}

async function listedIn({ deps }: Draft, { path, declared }: Declared, people: People): Promise<Listed[]> {
  const listed = new Map<string, Listed>();
  for (const [i, userId] of (declared.members ?? []).entries()) {
    await deps.scheduler.pauseIfDue();
    const at = [...path, 'members', i];
    const account = await people.find(userId, at);
    if (account && !listed.has(account.uid)) listed.set(account.uid, { account, path: at });
  }
  return [...listed.values()];
}

/** Offboarding has handed a leaver's group to a successor, who keeps it. Undefined leaves the manager as they are. */
async function managerOf({ remarks }: Draft, { name, path, declared }: Declared, people: People) {
  if (declared.manager === undefined) return null;
  const at = [...path, 'manager'];
  const account: Account | undefined = await people.find(declared.manager, at);
  if (!account || mayEnter(account)) return account && userSubject(account);
  remarks.drifted({ kind: 'group', name, path: at }, because('driftLeaver', account));
  return undefined;
}

async function planGroup(draft: Draft, it: Declared, stored: Group | undefined, people: People, members: Members) {
  const { deps, steps, operations, outcome, caller } = draft;
  const present = stored && (await deps.subjectResolver.withCurrentManager(stored));
  const [listed, named] = [await listedIn(draft, it, people), await managerOf(draft, it, people)];
  const manager = named === undefined ? (present?.manager ?? null) : named;
  const group = present ?? { uid: deps.secrets.newId(), name: it.name, manager, createdAt: deps.clock.now() };
  const isNewManager = manager?.uid !== present?.manager?.uid;
  const thing = thingOf(draft, group, it.path, !present);
  const appointing = draft.obstacleIn(
    () => isNewManager && deps.selfGrants.requireMayAppoint(manager, caller, present ? [present] : []),
  );
  const verdict = await draft.settle({
    ...thing,
    obstacle: async () => (await thing.obstacle()) ?? appointing(),
    present: present ? { manager: present.manager?.name } : null,
    wanted: { manager: manager?.name },
    disagreements: [
      ...(manager && isNewManager ? ['manager'] : []),
      ...(members.joinersAmong(listed, group).length > 0 ? ['members'] : []),
    ],
  });
  const { uid, name } = group;
  if (manager && verdict !== 'others') people.need(manager.uid);
  if (verdict === 'create') {
    outcome.groups.added.push(group);
    steps.add('create', (call) => operations.app.createGroup({ uid, name, manager: manager?.name }, call));
  }
  if (verdict === 'update')
    steps.add('create', (call) => operations.app.setGroupManager({ group: name, manager: manager?.name }, call));
  if (verdict !== 'others') await members.plan(group, listed, thing, !present);
  return group;
}

/** Returns all the groups that there are afterwards, by folded name. */
export async function planGroups(draft: Draft, people: People): Promise<Map<string, Group>> {
  const { remarks, marks, stored, outcome, deps } = draft;
  const declared = await remarks.named('groups', draft.request.setUp.groups, checkGroupName);
  const all = new Map((await stored.all(deps.groups)).map((group) => [fold(group.name), group]));
  await marks.lookUp(
    'group',
    [...declared.keys()].flatMap((key) => all.get(key)?.uid ?? []),
  );
  const members = new Members(draft, people);
  for (const [key, it] of declared) all.set(key, await planGroup(draft, it, all.get(key), people, members));
  for (const [key, group] of all) {
    if (declared.has(key) || !marks.mine('group', group.uid)) continue;
    await draft.letGo('remove', thingOf(draft, group, []));
    all.delete(key);
    outcome.groups.removed.push(group);
  }
  await members.planLeaving();
  return all;
}

/** A group that holds any of the caller's `own` rights goes last, as they do. */
export function planGroupDeletions({ outcome, steps, operations, deps }: Draft, own: ReadonlySet<Grant>): void {
  const holders = new Set([...own].map(({ subject }) => subject.uid));
  const { deleteGroup } = operations.useCases;
  for (const { uid, name: group } of outcome.groups.removed) {
    if (!holders.has(uid)) {
      steps.add('delete', (call) => operations.app.deleteGroup({ group }, call));
      continue;
    }
    steps.add('checkOwn', async (call) => deleteGroup.policy({ group }, call, deps.recordingGuard));
    steps.add('endOwn', (call) => deleteGroup.run({ group }, call));
  }
}
