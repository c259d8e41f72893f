// Chooses the addresses of a portal to open, and opens them.
import { prefixOf } from '../../../domain/portals/address.ts';
import { pathOnHost } from '../../../domain/portals/areas.ts';
import type { Area, Portal } from '../../../domain/portals/portal.ts';
import { stepAt } from '../../http/destination.ts';
import type { Outcome } from './outcome.ts';

const AT_ONCE = 4;
/** No portal has such a page, so it also meets the proxy's fallbacks. */
const BELOW = '/gatehouse-doctor';
const FRONT_CONTROLLER = '/index.php';

/** Where Gatehouse puts an address. */
interface Whereabouts {
  readonly portal: Portal | null;
  readonly area: Area | undefined;
}

export interface Tools {
  locate(url: URL): Promise<Whereabouts>;
  open(url: URL): Promise<Outcome>;
}

export interface Visit {
  readonly url: URL;
  readonly outcome: Outcome;
}

/** An area's path behind a front controller, where it falls into another area. */
export interface SecondPath {
  readonly area: Area;
  readonly path: string;
  readonly url: URL;
  readonly fallsIn: Area;
  /** Null where a stranger would be stopped, and so learn nothing. */
  readonly outcome: Outcome | null;
}

export interface Survey {
  readonly handOver: Visit;
  readonly visits: readonly (Visit & { readonly area: Area })[];
  /** Paths of areas that lie below the address of another portal on the host. */
  readonly shadowed: readonly { readonly area: Area; readonly url: URL; readonly by: Portal }[];
  readonly secondPaths: readonly SecondPath[];
  /** What the front controller says to a page that does not exist. */
  readonly missingPage: Outcome | null;
}

const urlAt = ({ url }: Portal, path: string): URL => new URL(new URL(url).origin + pathOnHost(prefixOf(url), path));

function addressesOf(portal: Portal, path: string): URL[] {
  return (path === '/' ? ['', '/', BELOW] : [path, path + BELOW]).map((it) => urlAt(portal, it));
}

async function fewAtOnce<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const [queue, results] = [items.entries(), [] as R[]];
  const worker = async (): Promise<void> => {
    for (const [i, item] of queue) results[i] = await work(item);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
  return results;
}

/** A proxy may add the slash to a folder's name before it asks. Then the address with the slash is what counts. */
async function visit(url: URL, { open }: Tools): Promise<Visit> {
  const outcome = await open(url);
  const next = outcome.kind === 'answered' ? outcome.location : null;
  if (next?.hostname !== url.hostname || next.pathname !== `${url.pathname}/`) return { url, outcome };
  const withSlash = new URL(`${url.href}/`);
  return { url: withSlash, outcome: await open(withSlash) };
}

async function secondPathsOf(portal: Portal, { locate, open }: Tools): Promise<SecondPath[]> {
  const paths = portal.areas
    .filter((area) => !area.isPublic)
    .flatMap((area) => area.paths.map((path) => ({ area, path })))
    .filter(({ path }) => path !== '/' && !path.startsWith(FRONT_CONTROLLER));
  const found = await fewAtOnce(paths, async ({ area, path: first }): Promise<SecondPath[]> => {
    const path = FRONT_CONTROLLER + first;
    const url = urlAt(portal, path);
    const { portal: owner, area: fallsIn } = await locate(url);
    if (owner?.uid !== portal.uid || !fallsIn || fallsIn.name === area.name) return [];
    return [{ area, path, url, fallsIn, outcome: fallsIn.isPublic ? await open(url) : null }];
  });
  return found.flat();
}

/** It stops after the first address if that gives no answer at all. */
export async function survey(portal: Portal, tools: Tools): Promise<Survey | { silence: string }> {
  const start = new URL(stepAt(portal, 'start'));
  const handOver = { url: start, outcome: await tools.open(start) };
  if (handOver.outcome.kind === 'unknown' && handOver.outcome.isSilent) return { silence: handOver.outcome.trouble };
  const paths = new Set(['/', ...portal.areas.flatMap((area) => area.paths)]);
  const urls = new Map([...paths].flatMap((path) => addressesOf(portal, path)).map((url) => [url.href, url]));
  const visits = await fewAtOnce([...urls.values()], async (url) => {
    const { portal: owner, area } = await tools.locate(url);
    return owner?.uid === portal.uid && area ? [{ area, ...(await visit(url, tools)) }] : [];
  });
  const listed = portal.areas.flatMap((area) => area.paths.map((path) => ({ area, url: urlAt(portal, path) })));
  const shadowed = await fewAtOnce(listed, async (it) => {
    const { portal: by } = await tools.locate(it.url);
    return by && by.uid !== portal.uid ? [{ ...it, by }] : [];
  });
  const secondPaths = await secondPathsOf(portal, tools);
  const isOpen = secondPaths.some(({ outcome }) => outcome);
  const missingPage = isOpen ? await tools.open(urlAt(portal, FRONT_CONTROLLER + BELOW)) : null;
  return { handOver, visits: visits.flat(), shadowed: shadowed.flat(), secondPaths, missingPage };
}
