import { ENTER, MAX_PORTAL_NAME_LENGTH, portalScope } from '../access/portal-roles.ts';
import type { Question } from '../access/question.ts';
import { type GatehouseError, refusal } from '../errors.ts';
import { UnmetRequirement } from '../factors/second-factor.ts';
import { because } from '../reasons/explanation.ts';
import { checkLine, fold } from '../text.ts';
import type { ClientSettings } from './client.ts';
import type { GroupSettings } from './group-filter.ts';

export const MAX_PORTALS = 5000;
export const MAX_OWNERS = 20;
export const MAX_TITLE_LENGTH = 128;
/** It has every path that no other area lists. */
export const MAIN_AREA = 'main';

export interface Area {
  readonly name: string;
  /** Each covers itself and all below it. They start at the portal's address, and are not escaped. */
  readonly paths: readonly string[];
  /** Anyone may enter, signed in or not. */
  readonly isPublic: boolean;
  readonly needsSecondFactor?: boolean;
  /** Entering takes a sign-in that is no older. */
  readonly maxSignInMinutes?: number;
}

/** A site that Gatehouse guards. Its owners, and who may enter, are grants. */
export interface Portal extends GroupSettings {
  readonly uid: string;
  /** As first spelled; unique once folded. */
  readonly name: string;
  readonly title: string;
  /** The origin and any path prefix, with no slash at the end. Empty if it has no address, as a command-line tool has none. */
  readonly url: string;
  /** `main` is the first. */
  readonly areas: readonly Area[];
  /** In every area that is not public, and for OpenID Connect. */
  readonly needsSecondFactor?: boolean;
  /** Likewise. An area can ask for less. */
  readonly maxSignInMinutes?: number;
  /** Anyone who is signed in may find its name and title, to ask for entry. */
  readonly findable?: boolean;
  /** Of the `PolicyRecord` that is in force. */
  readonly policyId?: string;
  /** Paths on its host that it must not guard while a set-up, named by its key, moves the portals there. */
  readonly closedPaths?: readonly { readonly path: string; readonly setUp: string }[];
  readonly client: ClientSettings;
  readonly createdAt: number;
  /** Rises by one with each update, so that two of them cannot overwrite each other. */
  readonly version: number;
}

/**
 * A point of its own to count from, so that a deleted namesake's version does not fit. It lies above those of portals
 * that counted from 0, and leaves room below the limit of a 32-bit integer.
 */
export const firstVersion = (randomHex: string): number =>
  2 ** 24 + (Number.parseInt(randomHex.slice(0, 8), 16) % 2 ** 30);

export function checkPortalName(text: string): string {
  const name = text.trim();
  if (name.length > MAX_PORTAL_NAME_LENGTH || !/^[a-z\d][\w.-]*$/i.test(name)) {
    throw refusal('invalidPortalName', { most: MAX_PORTAL_NAME_LENGTH });
  }
  return name;
}

/** Blank means none. */
export function checkTitle(text: string): string | null {
  return checkLine(text.trim(), { label: 'title', field: 'title', maxLength: MAX_TITLE_LENGTH }) || null;
}

export function findArea({ areas }: Pick<Portal, 'areas'>, name: string): Area | undefined {
  return areas.find((area) => fold(area.name) === fold(name.trim()));
}

export const needsSecondFactor = (portal: Portal, area: Area): boolean =>
  !area.isPublic && Boolean(portal.needsSecondFactor || area.needsSecondFactor);

export const entryTo = ({ name }: Portal): Question => ({ permission: ENTER, on: portalScope(name) });

export const stepUpAt = ({ title }: Portal): UnmetRequirement =>
  new UnmetRequirement('secondFactor', because('portalNeedsFactor', { portal: title }));

export const noSuchPortal = (name: string): GatehouseError => refusal('noSuchPortal', { portal: name });
