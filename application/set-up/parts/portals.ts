import { isRefusal, refusal } from '../../../domain/errors.ts';
import { isClient } from '../../../domain/portals/client.ts';
import { checkPortalName, MAX_PORTALS, type Portal } from '../../../domain/portals/portal.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { DeclaredPortal } from '../../../domain/set-up/set-up.ts';
import { fold } from '../../../domain/text.ts';
import { editedPortal, newPortal, type PortalInput } from '../../portals/edited-portal.ts';
import type { Call } from '../../use-case/call.ts';
import { type Draft, differences, type Fields, type Thing } from '../draft.ts';
import { depthOf, planAddresses } from './addresses.ts';
import { planPolicy } from './policies.ts';
import { inputOf, type Settings, settingsOf } from './portal-settings.ts';
import { planSecret, releaseSecret } from './secrets.ts';

export interface PlannedPortals {
  /** All that there are afterwards, by folded name. */
  readonly all: Map<string, Portal>;
  /** The folded names of those that the file declares wrongly. What rests on one cannot be checked. */
  readonly faulty: Set<string>;
  /** Those that the file names and the caller may read. */
  readonly declared: { portal: Portal; path: SetUpPath; owners: DeclaredPortal['owners']; isManaged: boolean }[];
}

const fieldsOf = (portal: Portal): Fields => ({ ...settingsOf(portal) }) as Fields;

function thingOf(draft: Draft, { uid, name }: Portal, path: SetUpPath): Thing {
  const obstacle = draft.obstacleTo(draft.operations.useCases.savePortal, { name });
  return { kind: 'portal', id: uid, name, path, obstacle };
}

/** A use case stops at the first mistake. To tell of each, and where it is, each setting is then tried by itself. */
function checkSettings({ remarks }: Draft, kept: Portal, settings: Settings, path: SetUpPath): Portal | undefined {
  const edited = (some: Settings): Portal => editedPortal(kept, inputOf(some));
  try {
    return { ...edited(settings), findable: settings.findable ?? false };
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
  const { url = '', areas = {}, ...others } = settings;
  const address = remarks.checked([...path, 'url'], () => edited({ url }));
  const alone = [
    ...Object.entries(others).map(([key, value]) => remarks.checked([...path, key], () => edited({ [key]: value }))),
    ...Object.entries(areas).map(([name, area]) =>
      remarks.checked([...path, 'areas', name], () => edited({ url: address?.url ?? '', areas: { [name]: area } })),
    ),
  ];
  if (address && alone.every(Boolean)) remarks.checked([...path, 'areas'], () => edited(settings));
  return undefined;
}

/** `setSecret` comes before the portal is a client, since one with no secret is public and anyone may speak for it. */
function saving({ operations: { app }, deps }: Draft, before: Portal | undefined, after: Portal, input: PortalInput) {
  return async (call: Call, setSecret?: (call: Call) => Promise<unknown>): Promise<void> => {
    const { uid, name, findable = false } = after;
    const waits = !before && setSecret && isClient(after.client);
    // Saving one that a hand has just deleted would make it again, with no secret.
    if (before && !(await deps.portals.findByUid(uid))) throw refusal('setUpOvertaken', { name });
    if (before) await setSecret?.(call);
    await app.savePortal(
      { ...input, name, ...(!before && { uid, isCreate: true }), ...(waits && { redirectUris: [] }) },
      call,
    );
    if (!before) await setSecret?.(call);
    if (waits) await app.savePortal({ ...input, name }, call);
    if (findable !== (before?.findable ?? false)) await app.setPortalFindable({ name, findable }, call);
  };
}

async function planPortal(draft: Draft, name: string, declared: DeclaredPortal, path: SetUpPath, into: PlannedPortals) {
  const { marks, steps, outcome, deps } = draft;
  const { owners, policy, clientSecret, ...settings } = declared;
  const key = fold(name);
  const before = draft.stored.portals.get(key);
  const kept = before ?? newPortal(name, deps);
  const wanted = checkSettings(draft, kept, settings, path);
  const [present, fields] = [before ? fieldsOf(before) : null, fieldsOf(wanted ?? kept)];
  // A team's file names a portal that others keep, to give it a policy.
  const isMention = before && !marks.mine('portal', kept.uid) && !owners && Object.keys(settings).length === 0;
  const disagreements = differences(present ?? {}, fields).flatMap(({ field }) => (field in settings ? field : []));
  const verdict = isMention
    ? 'others'
    : await draft.settle({ ...thingOf(draft, kept, path), present, wanted: fields, disagreements });
  const isSaved = verdict === 'create' || verdict === 'update';
  const portal = isSaved && wanted ? wanted : kept;
  if (isSaved) outcome.portals.set(key, { portal, policy: draft.stored.policies.get(key) ?? null });

  const setSecret = await planSecret(draft, portal, clientSecret, [...path, 'clientSecret']);
  if (isSaved)
    steps.add('portals', (call) => saving(draft, before, portal, inputOf(settings))(call, setSecret), depthOf(portal));
  else if (setSecret) steps.add('portals', setSecret);
  const isPolicySound = await planPolicy(draft, portal, policy, [...path, 'policy']);
  if (!wanted || !isPolicySound) into.faulty.add(key);
  into.all.set(key, portal);
  into.declared.push({ portal, path, owners, isManaged: verdict !== 'others' });
}

async function planUnnamed(draft: Draft, portal: Portal, { all }: PlannedPortals): Promise<void> {
  const { name, uid } = portal;
  const goes = draft.marks.mine('portal', uid) !== undefined;
  await planPolicy(draft, portal, undefined, [], goes);
  if (!goes) return releaseSecret(draft, portal);
  const { length: secrets } = portal.client.secrets;
  const fields = secrets > 0 ? [{ field: 'secrets', before: secrets, after: 0 }] : [];
  await draft.letGo('remove', thingOf(draft, portal, []), fields);
  all.delete(fold(name));
  draft.outcome.portals.set(fold(name), null);
  draft.steps.add('delete', (call) => draft.operations.app.deletePortal({ name }, call));
}

export async function planPortals(draft: Draft): Promise<PlannedPortals> {
  const { remarks, marks, stored, sight } = draft;
  const named = await remarks.named('portals', draft.request.setUp.portals, checkPortalName);
  const planned: PlannedPortals = { all: new Map(stored.portals), faulty: new Set(), declared: [] };
  const uids = [...stored.portals].flatMap(([key, { uid }]) =>
    named.has(key) || marks.mine('portal', uid) ? uid : [],
  );
  for (const kind of ['portal', 'policy', 'secret'] as const) await marks.lookUp(kind, uids);
  for (const [key, { name, path, declared }] of named) {
    await draft.deps.scheduler.pauseIfDue();
    if (await sight.mayReadPortal(name)) await planPortal(draft, name, declared, path, planned);
    else {
      remarks.mistake(path, because('mayNotReviewPortal', { portal: name }));
      planned.faulty.add(key);
    }
  }
  for (const [key, portal] of stored.portals) if (!named.has(key)) await planUnnamed(draft, portal, planned);
  await planAddresses(draft, planned.all, planned.declared);
  if (planned.all.size > MAX_PORTALS) remarks.mistake(['portals'], because('tooManyPortals', { most: MAX_PORTALS }));
  return planned;
}
