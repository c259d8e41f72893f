import { portalScope } from '../../domain/access/portal-roles.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { refusal } from '../../domain/errors.ts';
import { addressKey, hostOf } from '../../domain/portals/address.ts';
import {
  checkPortalName,
  findArea,
  MAX_OWNERS,
  MAX_PORTALS,
  noSuchPortal,
  type Portal,
} from '../../domain/portals/portal.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import type { SubjectName } from '../access/subject-resolver.ts';
import { portalEvent, portalSnapshot } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { untilUncontested } from '../support/retry.ts';
import type { Call } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { editedPortal, newPortal, type PortalInput } from './edited-portal.ts';
import type { PortalOwners } from './portal-owners.ts';

interface Input extends PortalInput {
  readonly name: string;
  /** For a new one, from a set-up that has recorded it already. */
  readonly uid?: string | undefined;
  readonly owners?: readonly SubjectName[] | undefined;
  /** Refuses a name that is taken. */
  readonly isCreate?: boolean | undefined;
  /** Refuses unless the portal exists and still has this version. */
  readonly version?: number | undefined;
}

function requireVersion(portal: Portal | null, { name, version }: Input): void {
  if (version === undefined) return;
  if (!portal) throw noSuchPortal(name);
  if (portal.version !== version) {
    throw refusal('portalChanged', { portal: portal.name });
  }
}

const isSame = (a: Portal, b: Portal): boolean =>
  JSON.stringify({ ...a, version: 0 }) === JSON.stringify({ ...b, version: 0 });

const areasOnlyIn = (portal: Portal, other: Portal): Scope[] =>
  portal.areas.filter(({ name }) => !findArea(other, name)).map(({ name }) => portalScope(portal.name, name));

interface Deps
  extends Needs<
    | 'portals'
    | 'clock'
    | 'secrets'
    | 'subjectResolver'
    | 'grantManager'
    | 'retiredNames'
    | 'auditTrail'
    | 'signInChecks'
  > {
  portalOwners: PortalOwners;
}

export class SavePortal implements UseCase<Input, Portal> {
  readonly policy = onDuty('configure');

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<Portal> {
    const name = checkPortalName(input.name);
    const owners = input.owners && (await this.resolve(name, input.owners, call));
    const portal = await untilUncontested(async () => {
      const before = await this.deps.portals.findByName(name);
      if (before && input.isCreate) throw refusal('portalExists', { portal: name });
      requireVersion(before, input);
      const edited = editedPortal(before ?? newPortal(name, this.deps, input.uid), input);
      const isChanged =
        before && (!isSame(before, edited) || (owners && !(await this.deps.portalOwners.are(name, owners))));
      const after = isChanged ? { ...edited, version: before.version + 1 } : edited;
      await this.requireFreeAddress(after);
      return (await (before ? this.update(before, after, call) : this.create(after, call))) ? after : null;
    });
    if (owners) await this.deps.portalOwners.set(portal.name, owners, call);
    return portal;
  }

  private async resolve(portal: string, names: readonly SubjectName[], call: Call): Promise<Subject[]> {
    if (names.length > MAX_OWNERS) throw refusal('tooManyOwners', { most: MAX_OWNERS });
    const owners: Subject[] = [];
    for (const name of names) owners.push(await this.deps.subjectResolver.require(name, call));
    // One who has been disabled since may stay, or the others could not be changed without dropping them.
    const present = new Set((await this.deps.portalOwners.of(portal)).map(subjectKey));
    for (const owner of owners)
      if (!present.has(subjectKey(owner))) await this.deps.subjectResolver.refuseDisabled(owner, 'owners');
    return owners;
  }

  private async requireFreeAddress({ name, url }: Portal): Promise<void> {
    if (!url) return;
    const neighbours = await this.deps.portals.findByHost(hostOf(url));
    const rival = neighbours.find((other) => addressKey(other.url) === addressKey(url));
    if (rival && fold(rival.name) !== fold(name)) throw refusal('addressTaken', { portal: rival.name });
  }

  private async create(portal: Portal, call: Call): Promise<boolean> {
    const last = await this.deps.portals.search('', { offset: MAX_PORTALS - 1, limit: 1 });
    if (last.items.length > 0) throw refusal('tooManyPortals', { most: MAX_PORTALS });
    // An interrupted grant may have outlived a portal of this name.
    await this.deps.grantManager.revokeAll({ within: portalScope(portal.name) }, call);
    const event = portalEvent('portal.created', portal, { after: portalSnapshot(portal) });
    return this.deps.auditTrail.insertOne(call, this.deps.portals, portal, event);
  }

  private async update(before: Portal, after: Portal, call: Call): Promise<boolean> {
    if (after.version === before.version) return true;
    for (const scope of areasOnlyIn(before, after)) await this.deps.retiredNames.retire(scope, call);
    // A new area starts with no requests and no grants, and one that goes takes its own along.
    for (const within of areasOnlyIn(after, before)) {
      await this.deps.retiredNames.voidRequests(within);
      await this.deps.grantManager.revokeAll({ within }, call);
    }
    const event = portalEvent('portal.updated', after, {
      before: portalSnapshot(before),
      after: portalSnapshot(after),
    });
    const write = (): Promise<boolean> => this.deps.portals.update(after);
    // A change of owners alone is audited as their grants.
    const isStored = await (isSame(before, after)
      ? write()
      : this.deps.signInChecks.around({ portalUid: after.uid }, () =>
          this.deps.auditTrail.change(call, [event], write),
        ));
    if (!isStored) return false;
    for (const within of areasOnlyIn(before, after)) await this.deps.grantManager.revokeAll({ within }, call);
    return true;
  }
}
