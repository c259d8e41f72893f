import { checkPortalUrl, hostOf, prefixOf } from '../../domain/portals/address.ts';
import { type AreaInput, checkAreas } from '../../domain/portals/areas.ts';
import { type ClientInput, NO_CLIENT, withClientInput } from '../../domain/portals/client.ts';
import { type GroupSettings, groupChanges } from '../../domain/portals/group-filter.ts';
import { checkTitle, firstVersion, type Portal } from '../../domain/portals/portal.ts';
import { checkSignInLimit } from '../../domain/portals/sign-in-age.ts';
import type { Needs } from '../needs.ts';

/** What is left out stays as it is, so that a slip cannot take an area's guard away. */
export interface PortalInput extends ClientInput, GroupSettings {
  readonly title?: string | undefined;
  /** Blank means none. */
  readonly url?: string | undefined;
  readonly areas?: readonly AreaInput[] | undefined;
  readonly needsSecondFactor?: boolean | undefined;
  /** 0 clears it. */
  readonly maxSignInMinutes?: number | undefined;
}

/** It is whole once it has been edited. */
export function newPortal(name: string, { secrets, clock }: Needs<'secrets' | 'clock'>, uid = secrets.newId()): Portal {
  return {
    uid,
    name,
    title: name,
    url: '',
    areas: [],
    client: NO_CLIENT,
    limitGroupList: true,
    createdAt: clock.now(),
    version: firstVersion(secrets.digest(secrets.newSecret())),
  };
}

/** Its closed paths are those of one host. */
function movingTo(url: string, portal: Portal): Portal {
  const { closedPaths, ...open } = portal;
  return closedPaths && url && portal.url && hostOf(url) === hostOf(portal.url) ? portal : open;
}

export function editedPortal(before: Portal, input: PortalInput): Portal {
  const url = checkPortalUrl(input.url ?? before.url);
  const kept = movingTo(url, before);
  const title = checkTitle(input.title ?? kept.title) ?? kept.name;
  const hadSecondFactor = kept.needsSecondFactor ?? false;
  const { needsSecondFactor = hadSecondFactor } = input;
  const { maxSignInMinutes, ...unlimited } = kept;
  const signInLimit = checkSignInLimit(input.maxSignInMinutes ?? maxSignInMinutes, 'maxSignInMinutes');
  return {
    ...(signInLimit.maxSignInMinutes ? kept : unlimited),
    ...signInLimit,
    title,
    url,
    areas: checkAreas(input.areas ?? kept.areas, url ? prefixOf(url) : null, kept.areas),
    client: withClientInput(kept.client, input),
    ...groupChanges(kept, input),
    ...(needsSecondFactor !== hadSecondFactor && { needsSecondFactor }),
  };
}
