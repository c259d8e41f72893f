import type { PortalPolicyDefinition } from '../../../domain/access/policy-definition.ts';
import type { Mistake } from '../../../domain/access/policy-record.ts';
import { PortalPolicy } from '../../../domain/access/portal-policy.ts';
import { identitiesAfter } from '../../../domain/access/role-ids.ts';
import { ReasonedError, refusal } from '../../../domain/errors.ts';
import type { Portal } from '../../../domain/portals/portal.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import { fold } from '../../../domain/text.ts';
import { untilUncontested } from '../../support/retry.ts';
import type { Call } from '../../use-case/call.ts';
import type { Draft, Fields, Thing } from '../draft.ts';

const NO_ROLES: PortalPolicyDefinition = { permissions: [], roles: {} };

/** Each role is a field, so that a plan shows the one that changes. */
function fieldsOf({ roles, ...rest }: PortalPolicyDefinition): Fields {
  const each = Object.entries(roles).map(([name, role]) => [`roles.${name}`, role]);
  return { ...rest, ...Object.fromEntries(each) };
}

export function thingOfPolicy(draft: Draft, { uid, name }: Portal, path: SetUpPath): Thing {
  const obstacle = draft.obstacleTo(draft.operations.useCases.savePortalPolicy, { portal: name, policy: null });
  return { kind: 'policy', id: uid, name, path, obstacle };
}

/** The names that the policy itself declares. It may have any shape. */
function namesIn(raw: unknown): string[] {
  const { permissions, roles } = Object(raw);
  const listed: unknown[] = Array.isArray(permissions) ? permissions : [];
  return [...listed.filter((it) => typeof it === 'string'), ...Object.keys(Object(roles))];
}

async function read({ deps, remarks }: Draft, raw: unknown, path: SetUpPath): Promise<PortalPolicyDefinition | null> {
  try {
    return await deps.portalPolicyReader.read(raw);
  } catch (error) {
    if (!(error instanceof ReasonedError) || error.reason !== 'invalidPolicy') throw error;
    for (const { path: within, reason, values, message } of error.values.mistakes as Mistake[]) {
      const typed = typeof values.name === 'string' ? values.name : '';
      await remarks.unknown([...path, ...within], { reason, values, message }, typed, async () => namesIn(raw));
    }
    return null;
  }
}

/** An hourly limit must not stop a run after it has revoked what the new policy ends. */
async function checkRoom(draft: Draft, portal: Portal, definition: PortalPolicyDefinition, path: SetUpPath) {
  const { savePortalPolicy } = draft.operations.useCases;
  const obstacle = await draft.obstacleIn(() => savePortalPolicy.requireRoomFor(portal, definition))();
  if (obstacle) draft.remarks.refuse(path, because('setUpChangeRefused', { name: portal.name, obstacle }));
}

/** Saving an empty one first ends the requests and the narrowed tokens that name its roles and dimensions. */
async function remove({ deps, operations }: Draft, name: string, call: Call): Promise<void> {
  await operations.app.savePortalPolicy({ portal: name, policy: NO_ROLES }, call);
  await untilUncontested(async () => {
    const portal = await deps.portalFinder.require(name);
    const policy = await deps.portalPolicies.of(portal);
    if (Object.keys(policy?.definition.roles ?? {}).length > 0) throw refusal('setUpOvertaken', { name });
    return !policy || (await deps.policyWriter.remove(portal, policy.record, call)) || null;
  });
}

/** False if the policy has a mistake. */
export async function planPolicy(draft: Draft, portal: Portal, raw: unknown, path: SetUpPath, portalGoes = false) {
  const { stored, marks, outcome, steps, operations, deps } = draft;
  const key = fold(portal.name);
  const before = stored.policies.get(key);
  if (raw === undefined) {
    if (!before || !marks.mine('policy', portal.uid)) return true;
    await draft.letGo('remove', thingOfPolicy(draft, portal, []));
    if (portalGoes) return true;
    await checkRoom(draft, portal, NO_ROLES, []);
    outcome.portals.set(key, { portal, policy: null });
    steps.add('policies', (call) => remove(draft, portal.name, call));
    return true;
  }
  const definition = await read(draft, raw, path);
  if (!definition) return false;
  const present = before ? fieldsOf(before.definition) : null;
  const verdict = await draft.settle({ ...thingOfPolicy(draft, portal, path), present, wanted: fieldsOf(definition) });
  if (verdict !== 'create' && verdict !== 'update') return true;
  if (stored.portals.has(key)) await checkRoom(draft, portal, definition, path);
  const portalVersion = portal.version + 1;
  const roles = identitiesAfter(before?.record.roles ?? [], definition, key, portalVersion);
  const record = { id: deps.secrets.newId(), portalUid: portal.uid, portal: key, portalVersion, definition, roles };
  outcome.portals.set(key, { portal, policy: new PortalPolicy(record) });
  // With no `force`: the grants that it ends have been revoked, unless one has been made since the plan.
  steps.add('policies', (call) => operations.app.savePortalPolicy({ portal: portal.name, policy: definition }, call));
  return true;
}
