import type { ForeseenAccess } from '../../../domain/access/access-summary.ts';
import { portalScope } from '../../../domain/access/portal-roles.ts';
import { subjectKeysOf } from '../../../domain/access/principal.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import { scopeKey } from '../../../domain/access/scope-keys.ts';
import { batchesOf } from '../../../domain/lists.ts';
import type { Portal } from '../../../domain/portals/portal.ts';
import type { Foreseeing, SetUpOutcome } from '../../../domain/set-up/outcome.ts';
import type { Foreseen } from '../../../domain/set-up/plan.ts';
import type { Expectation } from '../../../domain/set-up/set-up.ts';
import { type Account, mayEnter } from '../../../domain/users/account.ts';
import type { Holder } from '../../access/access-state.ts';
import type { Needs } from '../../needs.ts';
import { grantsAffectedBy } from './affected-grants.ts';
import { Expectations, type MayRead } from './expectations.ts';
import { Future, type FutureNeeds } from './future.ts';

const SCOPES_AT_ONCE = 200;
const LOOK_UPS_AT_ONCE = 50;

const publicAreasOf = (portals: readonly (Portal | null | undefined)[]): Map<string, Scope> =>
  new Map(
    portals
      .flatMap(
        (portal) => portal?.areas.filter((it) => it.isPublic).map((it) => portalScope(portal.name, it.name)) ?? [],
      )
      .map((scope) => [scopeKey(scope), scope]),
  );

const lacking = (some: ReadonlyMap<string, Scope>, others: ReadonlyMap<string, Scope>): [string, Scope][] =>
  [...some].filter(([key]) => !others.has(key));

/** Tells what would follow from a change: which expectations would fail, and who would gain and lose what. */
export class Foresight implements Foreseeing {
  constructor(private readonly deps: FutureNeeds & Needs<'accessComparison' | 'policyFinder'>) {}

  async of(outcome: SetUpOutcome, expectations: readonly Expectation[], mayRead: MayRead): Promise<Foreseen> {
    const future = new Future(this.deps, outcome);
    return {
      failedExpectations: await new Expectations(future, mayRead, this.deps).failuresAmong(expectations),
      access: await this.accessIn(future, mayRead),
    };
  }

  private async accessIn(future: Future, mayRead: MayRead): Promise<ForeseenAccess> {
    const { portalFinder, policyFinder, accessComparison } = this.deps;
    const { outcome } = future;
    const names = [...outcome.portals.keys()];
    const portals = await Promise.all(names.map((name) => portalFinder.find(name)));
    const { scopes, stored } = await grantsAffectedBy(outcome, new Set(names.filter((_, i) => !portals[i])), this.deps);
    const [wasPublic, isPublic] = [
      publicAreasOf(portals),
      publicAreasOf([...outcome.portals.values()].map((it) => it?.portal)),
    ];
    const [opened, closed] = [lacking(isPublic, wasPublic), lacking(wasPublic, isPublic)];
    const hidden = await this.hiddenAmong([...scopes, ...opened, ...closed], mayRead);
    const isShown = (scope: Scope): boolean => hidden.size === 0 || !hidden.has(scopeKey(scope));

    const later = future.remaining(stored).concat(future.addedGrants);
    const all = stored.concat(future.addedGrants);
    const before = { policy: await policyFinder.forGrants(all), grants: stored };
    const after = { policy: await future.policyFinder.forGrants(all), grants: later };
    return {
      ...(await accessComparison.summed(before, after, await this.movedIn(future), isShown)),
      openedAreas: opened.map(([, scope]) => scope).filter(isShown),
      closedAreas: closed.map(([, scope]) => scope).filter(isShown),
      hasHidden: hidden.size > 0,
    };
  }

  /** The keys of the scopes that the caller may not read. */
  private async hiddenAmong(scopes: readonly [string, Scope][], mayRead: MayRead): Promise<Set<string>> {
    const hidden = new Set<string>();
    for (const batch of batchesOf(scopes, SCOPES_AT_ONCE)) {
      await Promise.all(batch.map(async ([key, scope]) => (await mayRead(scope)) || hidden.add(key)));
      await this.deps.scheduler.pauseIfDue();
    }
    return hidden;
  }

  /** The people who come, go, join or leave, of those who may enter. */
  private async movedIn(future: Future): Promise<Holder[]> {
    const { signInMethods, superAdmins, scheduler } = this.deps;
    const { accounts, members } = future.outcome;
    const all = [
      ...accounts.added,
      ...accounts.removed,
      ...[...members.added, ...members.removed].map((it) => it.account),
    ];
    const people = [...new Map(all.map((account) => [account.uid, account])).values()];
    const [added, removed] = [
      await this.withoutAccount(future, accounts.added),
      await this.withoutAccount(future, accounts.removed),
    ];
    return scheduler.map(
      people.filter((account) => mayEnter(account) && signInMethods.mayAdmit(account)),
      (account) => {
        const after = future.accountAfter(account);
        const ofDirectory = added.get(account.uid) ?? removed.get(account.uid) ?? [];
        const keysWith = (it: Account | null) => [...new Set([...(it ? subjectKeysOf(it) : []), ...ofDirectory])];
        return {
          name: account.userId,
          keysBefore: keysWith(added.has(account.uid) ? null : account),
          keysAfter: keysWith(after),
          isSuperAdmin: superAdmins.includes(account),
        };
      },
    );
  }

  /** By uid, the groups that count for each with no account at all, as they do for someone whom a directory knows. */
  private async withoutAccount(future: Future, accounts: readonly Account[]): Promise<Map<string, string[]>> {
    const groups = new Map<string, string[]>();
    for (const batch of batchesOf(accounts, LOOK_UPS_AT_ONCE)) {
      const lookUp = async ({ uid, userId }: Account) =>
        groups.set(uid, (await future.newcomer(userId))?.subjectKeys.slice(1) ?? []);
      await Promise.all(batch.map(lookUp));
      await this.deps.scheduler.pauseIfDue();
    }
    return groups;
  }
}
