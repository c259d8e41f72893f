import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { AREA, PORTAL } from '../../domain/access/portal-roles.ts';
import type { ResourceRepository } from '../../domain/access/resource.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { covers } from '../../domain/access/scope.ts';
import type { Fact } from '../../domain/facts/fact.ts';
import { latestOf } from '../../domain/facts/fact.ts';
import { resourceKey, scopeIn } from '../../domain/facts/known-facts.ts';
import { findArea } from '../../domain/portals/portal.ts';
import type { AccessRequest } from '../../domain/requests/access-request.ts';
import type { Facts } from '../facts/facts.ts';
import type { PortalFinder } from '../portals/portal-finder.ts';

const lastDeletionOf = (scope: Scope, deletions: readonly Fact[]): number =>
  latestOf(deletions.filter((deletion) => covers(scopeIn(deletion), scope)));

/** Tells an app, a portal or a part of one from an earlier one of its name. */
export class ResourceDates {
  constructor(
    private readonly policy: AccessPolicy,
    private readonly resources: ResourceRepository,
    private readonly portals: PortalFinder,
    private readonly facts: Facts,
  ) {}

  /** When the one that the scope names was registered. Null if it names none, or an area that is not there. */
  async createdAt(scope: Scope): Promise<number | null> {
    const { [PORTAL]: name, [AREA]: area, [this.policy.rootDimension]: value } = scope;
    if (name === undefined)
      return value === undefined
        ? null
        : ((await this.resources.find(this.policy.rootDimension, value))?.createdAt ?? null);
    const portal = await this.portals.find(name);
    return portal && (area === undefined || findArea(portal, area)) ? portal.createdAt : null;
  }

  /** Since when the name has meant what it does now: its registration or, without one, its last deletion. */
  async sameSince(scope: Scope): Promise<number> {
    const resource = this.policy.resourceOf(scope);
    const createdAt = resource && (await this.createdAt(resource));
    return createdAt ?? (await this.deletedAt(resource ?? {}));
  }

  /** When it, or what it is a part of, was last deleted. 0 if never. */
  async deletedAt(scope: Scope): Promise<number> {
    return lastDeletionOf(scope, await this.deletionsIn(scope));
  }

  /** Those that ask for what has the name today, and not for a predecessor. They are all about one app or portal. */
  async ofPresent(requests: readonly AccessRequest[]): Promise<AccessRequest[]> {
    const resource = this.policy.resourceOf(requests[0]?.scope ?? {}) ?? {};
    const [registeredAt, deletions] = [await this.createdAt(resource), await this.deletionsIn(resource)];
    return requests.filter(({ scope, resourceCreatedAt, lastDeletedAt, createdAt }) => {
      const deletedAt = lastDeletionOf(scope, deletions);
      const isUndeleted = lastDeletedAt === undefined ? createdAt >= deletedAt : lastDeletedAt === deletedAt;
      return isUndeleted && (resourceCreatedAt === null || resourceCreatedAt === registeredAt);
    });
  }

  private async deletionsIn(scope: Scope): Promise<Fact[]> {
    const resource = this.policy.resourceOf(scope);
    return resource ? this.facts.find('scopeDeleted', [resourceKey(resource)]) : [];
  }
}
