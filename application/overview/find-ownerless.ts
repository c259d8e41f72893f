import { portalScope } from '../../domain/access/portal-roles.ts';
import { EVERYWHERE, type Scope } from '../../domain/access/scope.ts';
import { DAY_MS } from '../../domain/durations.ts';
import { slicePage } from '../../domain/paging.ts';
import { compareText, fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import type { Managers } from '../ownership/managers.ts';
import type { Ownerless } from '../ownership/ownerless.ts';
import type { Owners } from '../ownership/owners.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { allOf, withAccounts } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { COST_OF_READS, type Findings, findAmong, type Search, type Source, throughPages } from './findings.ts';

/** So long before the last owner's role ends, it is listed. */
const NOTICE_MS = 14 * DAY_MS;

const oversees: PermissionPolicy = async (_, call, guard) => {
  if (!(await guard.hasDuty(callerOf(call), 'manageUsers')))
    await guard.requireDuty(callerOf(call), 'checkAccess', 'configure');
};

interface Deps extends Needs<'groups' | 'portalFinder' | 'guard' | 'clock' | 'scheduler'> {
  owners: Owners;
  managers: Managers;
}

/** It looks at the present state, so the cause does not matter. Those who only manage users see the groups. */
export class FindOwnerless implements UseCase<Search, Findings<Ownerless>> {
  readonly writes = 'never';
  readonly policy = allOf<Search>(oversees, withAccounts);

  constructor(private readonly deps: Deps) {}

  async run(search: Search, call: Call): Promise<Findings<Ownerless>> {
    const { groups, portalFinder, guard, owners, managers, scheduler } = this.deps;
    const sources = new Map<string, Source<Ownerless>>();
    sources.set(
      'groups',
      throughPages(
        { read: (page) => groups.search('', page), keyOf: ({ name }) => fold(name) },
        () => (group) => managers.troubleWith(group),
        ({ manager }) => (manager ? COST_OF_READS : 1),
      ),
    );
    if (await guard.hasDuty(callerOf(call), 'checkAccess', 'configure')) {
      const apps = async () => ((await owners.ownedUntil(EVERYWHERE)) < Infinity ? owners.resources() : []);
      const portals = async () =>
        (await portalFinder.all())
          .map(({ name }) => fold(name))
          .sort(compareText)
          .map((name) => portalScope(name));
      sources.set('apps', this.among(apps)).set('portals', this.among(portals));
    }
    return findAmong(sources, search, scheduler);
  }

  private among(read: () => Promise<readonly Scope[]>): Source<Ownerless> {
    const { owners, clock } = this.deps;
    const judge = async (whole: Scope): Promise<Ownerless | null> => {
      const until = await owners.ownedUntil(whole);
      return until <= clock.now() + NOTICE_MS ? owners.describe(whole, until) : null;
    };
    return async function* (place) {
      const wholes = await read();
      yield* throughPages(
        { read: (page) => slicePage(wholes, page), keyOf: (whole) => owners.describe(whole, 0).name },
        () => judge,
        () => COST_OF_READS,
      )(place);
    };
  }
}
