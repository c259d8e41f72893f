// From a file's grants and owners to the subjects, roles and scopes that are stored.
import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import { checkReason, type Grant, type RoleInScope } from '../../../domain/access/grant.ts';
import { ENTRY_ROLE, OWNER_ROLE, PORTAL, PORTAL_ROLES, portalScope } from '../../../domain/access/portal-roles.ts';
import { findArea, MAX_OWNERS } from '../../../domain/portals/portal.ts';
import { because, type Explanation } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import type { DeclaredGrant } from '../../../domain/set-up/set-up.ts';
import { fold } from '../../../domain/text.ts';
import type { Draft } from '../draft.ts';
import type { PlannedPortals } from './portals.ts';
import type { Holder, Subjects } from './subjects.ts';

export interface WantedGrant extends Holder, RoleInScope {
  readonly path: SetUpPath;
  /** An owner has none: any grant that makes them one will do. */
  readonly terms?: Required<Pick<Grant, 'expiresAt' | 'reason'>>;
}

const KEYS_AT_FAULT: Partial<Record<Explanation['reason'], string>> = {
  unknownRole: 'role',
  portalRoleNotGrantable: 'role',
  noPortalPolicy: 'role',
};

function placeOf({ reason, values }: Explanation): SetUpPath {
  const [key, dimension] = [KEYS_AT_FAULT[reason], values.dimension ?? values.name];
  return key ? [key] : ['on', ...(typeof dimension === 'string' ? [dimension] : [])];
}

export class WantedGrants {
  constructor(
    private readonly draft: Draft,
    private readonly subjects: Subjects,
    private readonly portals: PlannedPortals,
    /** As it is after the change. */
    private readonly policy: AccessPolicy,
  ) {}

  async owners(): Promise<WantedGrant[]> {
    const wanted: WantedGrant[] = [];
    for (const { portal, path, owners = [] } of this.portals.declared) {
      await this.draft.deps.scheduler.pauseIfDue();
      if (owners.length > MAX_OWNERS)
        this.draft.remarks.mistake([...path, 'owners'], because('tooManyOwners', { most: MAX_OWNERS }));
      for (const [i, to] of owners.slice(0, MAX_OWNERS).entries()) {
        const at = [...path, 'owners', i];
        const holder = await this.subjects.find(to, at);
        if (holder) wanted.push({ ...holder, role: OWNER_ROLE, scope: portalScope(portal.name), path: at });
      }
    }
    return wanted;
  }

  async declared(): Promise<WantedGrant[]> {
    const { remarks, request, sight, deps } = this.draft;
    const wanted: WantedGrant[] = [];
    for (const [i, declared] of (request.setUp.grants ?? []).entries()) {
      await deps.scheduler.pauseIfDue();
      const path = ['grants', i];
      const holder = await this.subjects.find(declared.to, [...path, 'to']);
      const given = await this.roleOf(declared, path);
      const reason = remarks.checked([...path, 'reason'], () => checkReason(declared.reason)) ?? null;
      const expiresAt = declared.expiresAt === undefined ? null : Date.parse(declared.expiresAt);
      if (Number.isNaN(expiresAt)) remarks.mistake([...path, 'expiresAt'], because('setUpExpectsTime'));
      else if (given && !(await sight.mayRead(given.scope))) remarks.mistake(path, because('setUpGrantOfOthers'));
      else if (holder && given) wanted.push(Object.assign({ path, terms: { expiresAt, reason } }, holder, given));
    }
    return wanted;
  }

  private async roleOf(declared: DeclaredGrant, path: SetUpPath): Promise<RoleInScope | undefined> {
    const { remarks, sight } = this.draft;
    const { role, area, on = {} } = declared;
    const read = (scope: object) =>
      remarks.checked(
        (why) => [...path, ...placeOf(why)],
        () => this.policy.toGrant(role ?? '', scope),
      );
    if (PORTAL in on) return remarks.mistake([...path, 'on'], because('portalRoleNotGrantable'));
    if (declared.portal === undefined) return read(on);

    const name = declared.portal.trim();
    if (this.portals.faulty.has(fold(name))) return undefined;
    const portal = this.portals.all.get(fold(name));
    const scope = portalScope(name, area?.trim());
    // Anyone may read a policy. Whether a portal or an area exists is not told to everyone.
    const isPublic = role !== undefined && this.policy.portalPolicyOf(scope) !== null;
    if (!isPublic && !(await sight.mayRead(scope))) return remarks.mistake(path, because('setUpGrantOfOthers'));
    if (!portal) {
      const known = async () => [...this.portals.all.values()].map((it) => it.name);
      return remarks.unknown([...path, 'portal'], because('noSuchPortal', { portal: name }), name, known);
    }
    if (role !== undefined && area !== undefined)
      return remarks.mistake([...path, 'area'], because('areaBesidePortalPolicy'));
    if (role !== undefined && Object.hasOwn(PORTAL_ROLES, role))
      return remarks.mistake([...path, 'role'], because('portalRoleNotGrantable'));
    if (role !== undefined) return read({ ...on, ...scope });
    const [dimension] = Object.keys(on);
    if (dimension) return remarks.mistake([...path, 'on'], because('notAPortalDimension', { dimension }));
    if (area === undefined || findArea(portal, area)) return { role: ENTRY_ROLE, scope };
    const known = portal.areas.map((it) => it.name);
    return remarks.mistake([...path, 'area'], because('noSuchArea', { portal: portal.name, area, known }));
  }
}
