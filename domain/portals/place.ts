// From an address to the portal and the areas that it lies in.

import { portalScope } from '../access/portal-roles.ts';
import type { Scope } from '../access/scope.ts';
import { ReasonedError } from '../errors.ts';
import { because } from '../reasons/explanation.ts';
import { remembered } from '../remembered.ts';
import { type Address, OWN_SEGMENT, prefixOf } from './address.ts';
import { pathOnHost } from './areas.ts';
import { type PathReading, readPath } from './path-reading.ts';
import { PathTree } from './path-tree.ts';
import type { Area, Portal } from './portal.ts';

export interface Place {
  readonly portal: Portal;
  /** Each that a server could take the path to be in. Most often one. */
  readonly areas: readonly Area[];
  /** Those of the areas that are not public. A visitor needs entry to each. */
  readonly guarded: readonly Scope[];
  /** For a path below `/.gatehouse/`, the rest of it. Such a request never reaches the portal. */
  readonly ownStep: string | null;
}

/** The address is no portal's, could be taken for more than one's, or is passing from one to another. */
export class AddressRefusal extends ReasonedError {}

const unclear = ({ host }: Address): AddressRefusal => new AddressRefusal(because('unclearAddress', { host }));

const unknown = ({ host, path }: Address, isKnownHost: boolean): AddressRefusal =>
  new AddressRefusal(because('unknownAddress', { address: isKnownHost ? host + path.split('/', 2).join('/') : host }));

const prefixReadingOf = remembered(({ url }: Portal): PathReading => readPath(prefixOf(url) || '/'));

const portalTreeOf = remembered((portals: readonly Portal[]): PathTree<Portal> => {
  const tree = new PathTree<Portal>();
  for (const portal of portals) tree.set(prefixReadingOf(portal), portal);
  return tree;
});

function placeIn(portal: Portal, areas: readonly Area[]): Place {
  const guarded = areas.filter((area) => !area.isPublic).map((area) => portalScope(portal.name, area.name));
  return { portal, areas, guarded, ownStep: null };
}

const areaTreeOf = remembered((portal: Portal): PathTree<Place> => {
  const tree = new PathTree<Place>();
  const prefix = prefixOf(portal.url);
  for (const [i, area] of portal.areas.entries()) {
    const place = placeIn(portal, [area]);
    if (i === 0) tree.set(prefixReadingOf(portal), place);
    for (const path of area.paths) tree.set(readPath(pathOnHost(prefix, path)), place);
  }
  return tree;
});

/** The areas of a portal that has its host to itself, as most have. Null for any other host. */
const soleAreaTreeOf = remembered(([portal, another]: readonly Portal[]): PathTree<Place> | null =>
  portal && !another && prefixOf(portal.url) === '' ? areaTreeOf(portal) : null,
);

function portalAt(portals: readonly Portal[], path: PathReading, address: Address): Portal {
  const { literal: portal, lenient: others } = portalTreeOf(portals).match(path);
  if (!portal && others.length === 0) throw unknown(address, portals.length > 0);
  if (!portal || others.length > 0 || path.isErratic) throw unclear(address);
  return portal;
}

const closedReadingsOf = remembered(({ closedPaths = [] }: Portal) =>
  closedPaths.map(({ path, setUp }) => ({ segments: readPath(path).lenient, setUp })),
);

function requireOpen(portal: Portal, { lenient, isErratic }: PathReading, { host }: Address): void {
  const closed = closedReadingsOf(portal).find(
    ({ segments }) => isErratic || segments.every((it, i) => it === lenient[i]),
  );
  if (closed) throw new AddressRefusal(because('setUpMovesAddress', { host, setUp: closed.setUp }));
}

/** `portals` are those on the address's host. */
export function placeOf(portals: readonly Portal[], address: Address): Place {
  if (!address.path.startsWith('/')) throw unclear(address);
  const path = readPath(address.path);
  const soleTree = soleAreaTreeOf(portals);
  const portal = (soleTree && portals[0]) || portalAt(portals, path, address);
  if (portal.closedPaths) requireOpen(portal, path, address);
  if (path.lenient.includes(OWN_SEGMENT)) {
    const [first, ...rest] = path.literal.slice(prefixReadingOf(portal).lenient.length);
    if (first !== OWN_SEGMENT) throw unclear(address);
    return { ...placeIn(portal, portal.areas), ownStep: rest.join('/') };
  }
  const { literal, lenient } = (soleTree ?? areaTreeOf(portal)).match(path);
  if (!literal || path.isErratic) return placeIn(portal, portal.areas);
  if (lenient.length === 0) return literal;
  return placeIn(portal, [...new Set([literal, ...lenient].flatMap((place) => place.areas))]);
}
