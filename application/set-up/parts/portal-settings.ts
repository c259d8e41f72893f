// Between a portal's settings in a file and in the store. What a file leaves out has its default.
import { ALL_GROUPS } from '../../../domain/portals/group-filter.ts';
import { type Area, MAIN_AREA, type Portal } from '../../../domain/portals/portal.ts';
import type { DeclaredArea, DeclaredPortal } from '../../../domain/set-up/set-up.ts';
import { fold } from '../../../domain/text.ts';
import type { PortalInput } from '../../portals/edited-portal.ts';

/** The others are managed by themselves. */
export type Settings = Omit<DeclaredPortal, 'owners' | 'policy' | 'clientSecret'>;

type Loosely<T> = { readonly [Key in keyof T]: T[Key] | null | undefined };

const isUnset = (value: unknown): boolean => !value || (Array.isArray(value) && value.length === 0);

const withoutUnset = <T extends object>(all: Loosely<T>): T =>
  Object.fromEntries(Object.entries(all).filter(([, value]) => !isUnset(value))) as T;

function declaredAreas(areas: readonly Area[]): Settings['areas'] {
  const entries = areas.flatMap(({ name, paths, isPublic, needsSecondFactor: secondFactor, maxSignInMinutes }) => {
    const area = withoutUnset<DeclaredArea>({ paths, public: isPublic, secondFactor, maxSignInMinutes });
    return name === MAIN_AREA && Object.keys(area).length === 0 ? [] : [[name, area] as const];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function settingsOf(portal: Portal): Settings {
  const { secrets: _, ...client } = portal.client;
  const { groupFilter = ALL_GROUPS } = portal;
  return {
    ...withoutUnset<Settings>({
      title: portal.title === portal.name ? null : portal.title,
      url: portal.url,
      findable: portal.findable,
      areas: declaredAreas(portal.areas),
      secondFactor: portal.needsSecondFactor,
      maxSignInMinutes: portal.maxSignInMinutes,
      ...client,
    }),
    ...(JSON.stringify(groupFilter) !== JSON.stringify(ALL_GROUPS) && { groupFilter }),
    ...(!portal.limitGroupList && { limitGroupList: false }),
  };
}

/** It states every setting, since `savePortal` keeps what it is not told. */
export function inputOf(settings: Settings): PortalInput {
  const areas = Object.entries(settings.areas ?? {});
  if (!areas.some(([name]) => fold(name.trim()) === MAIN_AREA)) areas.unshift([MAIN_AREA, {}]);
  return {
    title: settings.title ?? '',
    url: settings.url ?? '',
    areas: areas.map(([name, area]) => ({
      name,
      paths: area.paths ?? [],
      isPublic: area.public ?? false,
      needsSecondFactor: area.secondFactor ?? false,
      maxSignInMinutes: area.maxSignInMinutes ?? 0,
    })),
    needsSecondFactor: settings.secondFactor ?? false,
    maxSignInMinutes: settings.maxSignInMinutes ?? 0,
    groupFilter: settings.groupFilter ?? ALL_GROUPS,
    limitGroupList: settings.limitGroupList ?? true,
    redirectUris: settings.redirectUris ?? [],
    postLogoutRedirectUris: settings.postLogoutRedirectUris ?? [],
    backchannelLogoutUri: settings.backchannelLogoutUri ?? '',
    subjectIsUserId: settings.subjectIsUserId ?? false,
    pkceOptional: settings.pkceOptional ?? false,
    claimsByScope: settings.claimsByScope ?? false,
    accessTokenMinutes: settings.accessTokenMinutes ?? 0,
    idTokenMinutes: settings.idTokenMinutes ?? 0,
    offlineDays: settings.offlineDays ?? 0,
  };
}
