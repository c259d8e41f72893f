import type { Grant } from '../../domain/access/grant.ts';
import { hasOwnDimensions, isPortalScope, PORTAL_PERMISSIONS } from '../../domain/access/portal-roles.ts';
import type { Scheduler } from '../../domain/system.ts';
import { compareText, fold } from '../../domain/text.ts';
import { type Holding, Holdings } from '../access/holdings.ts';
import type { Moment } from '../access/moments/moment.ts';

const FIRST_READ = 100;

/** One thing that one person or service may do. */
export interface ReportLine {
  /** A user id, or `service:NAME`. */
  readonly holder: string;
  readonly name: string | null;
  readonly permissions: readonly string[];
  /** Those that they have only on what they own. */
  readonly ifOwner: readonly string[];
  /** Null for a super admin, who may do everything but what a portal's policy defines. */
  readonly grant: Grant | null;
}

export interface ReportInput {
  readonly on: unknown;
  /** Left out, now. */
  readonly at?: number | undefined;
}

/** The lines of one holder, and their key in the order of people. Services have none, and come first. */
export interface HolderLines {
  readonly key: string | null;
  readonly lines: readonly ReportLine[];
}

/** Rejects at once for a time or a scope that it can not report on. */
export async function reportOn(
  moment: Moment,
  raw: unknown,
  after: string,
  scheduler: Scheduler,
): Promise<AsyncIterable<HolderLines>> {
  const on = await moment.policyFinder.scope(raw);
  const isOfRoles = isPortalScope(on) && hasOwnDimensions(on);
  // What a super admin may do in a portal that has a policy is far from everything.
  const ofSuperAdmin = (await moment.policyFinder.forScopes([on])).portalPolicyOf(on) ? PORTAL_PERMISSIONS : [];
  const isEverything = Object.keys(on).length === 0;
  const holdings = await Holdings.of(
    moment,
    on,
    ({ role }, policy) => isEverything || !policy.findRole(role)?.global,
    scheduler,
  );
  const linesOf = ({ principal, grants, policy }: Omit<Holding, 'account'>, name: string | null): ReportLine[] => [
    ...(principal.isSuperAdmin && !isOfRoles
      ? [{ holder: principal.userId, name, permissions: ofSuperAdmin, ifOwner: [], grant: null }]
      : []),
    ...grants
      .toSorted((a, b) => compareText(a.id, b.id))
      .map((grant) => ({
        holder: principal.userId,
        name,
        permissions: policy.findRole(grant.role)?.permissions ?? [],
        ifOwner: policy.findRole(grant.role)?.ifOwner ?? [],
        grant: policy.named(grant),
      })),
  ];
  return (async function* () {
    for (const holding of after === '' ? await holdings.ofServices() : [])
      yield { key: null, lines: linesOf(holding, holding.service.description) };
    for await (const holding of holdings.ofPeople(after, FIRST_READ)) {
      const lines = linesOf(holding, holding.account.name);
      if (lines.length > 0) yield { key: fold(holding.account.userId), lines };
    }
  })();
}
