// A portal guards every path below its own that no other portal has. So while portals come, go and move, one with a
// shorter prefix must not come to guard a path by rules that were never meant for it.
import { groupBy } from '../../../domain/lists.ts';
import { addressKey, hostOf, prefixOf } from '../../../domain/portals/address.ts';
import type { Portal } from '../../../domain/portals/portal.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import { fold } from '../../../domain/text.ts';
import { portalEvent, portalSnapshot } from '../../audit/events.ts';
import { untilUncontested } from '../../support/retry.ts';
import type { Call } from '../../use-case/call.ts';
import type { Draft } from '../draft.ts';

/** The deepest are saved first, so that each finds those below it in their places. */
export const depthOf = ({ url }: Portal): number => (url ? prefixOf(url).length : 0);

const withAddress = (portals: Iterable<Portal | undefined>): Portal[] =>
  [...portals].flatMap((it) => (it?.url ? it : []));
const byAddress = (portals: Iterable<Portal>) => new Map(withAddress(portals).map((it) => [addressKey(it.url), it]));
const byHost = (portals: readonly Portal[]) => groupBy(portals, ({ url }) => hostOf(url));

/** In the place of those that this set-up has closed there before. */
async function setClosed({ deps, name, caller }: Draft, uid: string, paths: readonly string[], call: Call) {
  const setUp = fold(name);
  await deps.guard.requireDuty(caller, 'configure');
  await untilUncontested(async () => {
    const stored = await deps.portals.findByUid(uid);
    if (!stored) return true;
    const { closedPaths: before = [], ...portal } = stored;
    const closedPaths = [...before.filter((it) => it.setUp !== setUp), ...paths.map((path) => ({ path, setUp }))];
    if (before.length + closedPaths.length === 0) return true;
    const after = { ...portal, ...(closedPaths.length > 0 && { closedPaths }), version: portal.version + 1 };
    const event = portalEvent('portal.updated', after, {
      before: portalSnapshot(stored),
      after: portalSnapshot(after),
    });
    return (await deps.auditTrail.change(call, [event], () => deps.portals.update(after))) || null;
  });
}

/** Lists what runs that were cut off have left closed. Returns the paths that this one opens. */
async function planLeftClosed(draft: Draft, { uid: id, name, closedPaths = [] }: Portal): Promise<string[]> {
  const about = { kind: 'portal', name, path: [] } as const;
  let own: string[] = [];
  for (const [setUp, closed] of groupBy(closedPaths, (it) => it.setUp)) {
    const paths = closed.map(({ path }) => path);
    if (setUp === fold(draft.name)) own = paths;
    else draft.remarks.note(about, because('setUpLeftClosed', { setUp, paths }));
  }
  if (own.length === 0) return own;
  const obstacle = draft.obstacleTo(draft.operations.useCases.savePortal, { name });
  await draft.change('update', { ...about, id, obstacle }, [{ field: 'closedPaths', before: own, after: null }]);
  return own;
}

/** An address that is given up is closed in the portals above it, until all are in their places. It outlasts a crash. */
async function closeVacated(draft: Draft): Promise<void> {
  const { stored, outcome, steps, deps } = draft;
  const changed = [...outcome.portals].map(([key, it]) => ({ before: stored.portals.get(key), after: it?.portal }));
  const touched = byHost(withAddress(changed.flatMap(({ before, after }) => [before, after])));
  // If no other portal changes on its host, the one write leads straight to the end.
  const hasCompany = ({ uid, url }: Portal) => touched.get(hostOf(url))?.some((it) => it.uid !== uid);
  const leaving = withAddress(changed.flatMap(({ before, after }) => (before?.url === after?.url ? [] : before)));
  const vacated = byHost(leaving.filter(hasCompany));
  for (const portal of stored.portals.values()) {
    await deps.scheduler.pauseIfDue();
    const { uid, url } = portal;
    const neighbours = (url && vacated.get(hostOf(url))) || [];
    const below = neighbours.filter((it) => addressKey(it.url).startsWith(`${addressKey(url)}/`));
    const earlier = await planLeftClosed(draft, portal);
    const paths = [...new Set([...earlier, ...below.map((it) => prefixOf(it.url))])];
    if (paths.length > earlier.length) steps.add('closeAddresses', (call) => setClosed(draft, uid, paths, call));
    if (paths.length > 0) steps.add('openAddresses', (call) => setClosed(draft, uid, [], call));
  }
}

/** `all` are the portals that there are afterwards. */
export async function planAddresses(
  draft: Draft,
  all: ReadonlyMap<string, Portal>,
  declared: readonly { portal: Portal; path: SetUpPath }[],
): Promise<void> {
  const { remarks, stored, steps, operations, sight } = draft;
  // Nobody else may move a portal, and a mistake would tell them which portal has an address.
  if (!sight.readsAll) return;
  await closeVacated(draft);
  const moving = declared.filter(({ portal }) => portal.url !== stored.portals.get(fold(portal.name))?.url);
  if (moving.length === 0) return;
  const uids = new Set(moving.map(({ portal }) => portal.uid));
  const former = byAddress(stored.portals.values());
  const taken = byAddress([...all.values()].filter(({ uid }) => !uids.has(uid)));
  for (const { portal, path } of moving.filter((it) => it.portal.url)) {
    const key = addressKey(portal.url);
    const [rival, holder] = [taken.get(key), former.get(key)];
    if (rival) remarks.mistake([...path, 'url'], because('addressTaken', { portal: rival.name }));
    else taken.set(key, portal);
    // Two portals may swap addresses, so one that gives its own to another first goes without.
    if (holder && holder.uid !== portal.uid && uids.has(holder.uid))
      steps.add('freeAddresses', (call) => operations.app.savePortal({ name: holder.name, url: '' }, call));
  }
}
