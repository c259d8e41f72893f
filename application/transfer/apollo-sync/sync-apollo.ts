import type { Needs } from '../../needs.ts';
import type { Call } from '../../use-case/call.ts';
import { allOf, shellOnly, withAccounts } from '../../use-case/policies.ts';
import type { UseCase } from '../../use-case/use-case.ts';
import { markOf } from '../apollo/job.ts';
import { requireApolloPolicy } from '../apollo/permissions.ts';
import { StoredMarks } from '../apollo/sync-marks.ts';
import type { SyncApplier } from './applier.ts';
import type { SyncPlan, SyncPlanner } from './planner.ts';
import { MAX_LISTED_CHANGES, type SyncAction, type SyncChange, type SyncReport } from './report.ts';

/** Fewer removals than this never stop a run, however small the table. */
const FEW = 5;
const USERS_DENIED =
  "Apollo's role pages and picker are out of date for them. Grant the database's user INSERT and UPDATE (Enabled) on the table Users.";

export interface SyncInput {
  readonly url: string;
  /** For a URL that has none. */
  readonly password?: string | undefined;
  readonly dryRun?: boolean | undefined;
  /** Goes on even if most rows would be removed. */
  readonly force?: boolean | undefined;
  /** An app of the same name on both sides is the same app. */
  readonly merge?: boolean | undefined;
  /** How long directories may be asked about those who are due. Left out, as long as it takes. */
  readonly recheckMs?: number | undefined;
}

export interface SyncOutcome extends SyncReport {
  /** When a grant next runs out. Null if none will. */
  readonly nextExpiry: number | null;
}

/** Rows that were removed on Apollo's pages count too, since a mistake there would take the grants with it. */
function removesMost({ rows, intake, followsExpiry, leaversGifts }: SyncPlan, isKnownStore: boolean): boolean {
  // A leaver must not stop the sync by giving many roles. To the wrong store, everyone looks like a leaver.
  const isRefused = (id: number): boolean => isKnownStore && leaversGifts.has(id);
  // However many rows a grant has made, its expiry is no mistake.
  const ends = rows.ends.filter(({ id, by }) => !isRefused(id) && (by !== null || !followsExpiry));
  const removed = ends.length + intake.revoked.filter(({ by }) => by !== null).length;
  return removed >= FEW && removed > rows.kept;
}

function changesIn({ apps, intake, rows, roles }: SyncPlan): SyncChange[] {
  const list = <T>(
    action: SyncAction,
    items: readonly T[],
    describe: (item: T) => [string | null, string],
  ): SyncChange[] =>
    items
      .slice(0, MAX_LISTED_CHANGES)
      .map(describe)
      .map(([holder, what]) => ({ action, holder, what }));
  return [
    ...list('register', [...apps.toRegister.keys()], (app) => [null, app]),
    ...list('adopt', intake.adopted, ({ grant, roleName }) => [grant.subject.name, roleName]),
    ...list('revoke', intake.revoked, ({ grant, roleName }) => [grant.subject.name, roleName]),
    ...list('end', rows.ends, ({ holder, roleId }) => [holder, roles.get(roleId)?.name ?? '']),
    ...list('add', rows.additions, ({ person, role }) => [person.subject.name, role.name]),
  ];
}

function userNamesIn({ users: { add, disable, enable } }: SyncPlan): SyncReport['users'] {
  const namesOf = (rows: typeof disable): string[] => rows.slice(0, MAX_LISTED_CHANGES).map(({ name }) => name);
  return {
    add: add.slice(0, MAX_LISTED_CHANGES).map(({ userId }) => userId),
    disable: namesOf(disable),
    enable: namesOf(enable),
  };
}

interface Deps extends Needs<'accessPolicy' | 'bookmarks' | 'secrets' | 'apolloRoleConnector'> {
  syncPlanner: SyncPlanner;
  syncApplier: SyncApplier;
}

/** Makes the rows of Apollo's UserRole say what the grants here say, after taking in what was changed there. */
export class SyncApollo implements UseCase<SyncInput, SyncOutcome> {
  readonly policy = allOf(shellOnly, withAccounts);

  constructor(private readonly deps: Deps) {}

  async run(
    { url, password, dryRun, force, merge = false, recheckMs = Infinity }: SyncInput,
    call: Call,
  ): Promise<SyncOutcome> {
    requireApolloPolicy(this.deps.accessPolicy);
    const table = await this.deps.apolloRoleConnector.open(url, password, dryRun ? 'read' : 'write');
    try {
      const marks = await StoredMarks.open(this.deps.bookmarks, markOf(table.installation, this.deps.secrets));
      // What a directory says is stored, and a dry run stores nothing.
      const plan = await this.deps.syncPlanner.plan(table, marks.read(), { merge, recheckMs: dryRun ? 0 : recheckMs });
      const stopped = !force && removesMost(plan, marks.read() !== null);
      const applied = !dryRun && !stopped;
      const isDenied = applied && !(await this.deps.syncApplier.apply(plan, table, marks, call));
      const users = userNamesIn(plan);
      if (isDenied) for (const name of Object.values(users).flat()) plan.attention.add('users', USERS_DENIED, name);
      const { apps, intake, rows, nextExpiry } = plan;
      return {
        applied,
        stopped,
        counts: {
          register: apps.toRegister.size,
          adopt: intake.adopted.length,
          revoke: intake.revoked.length,
          end: rows.ends.length,
          add: rows.additions.length,
          keep: rows.kept,
        },
        changes: changesIn(plan),
        users: isDenied ? { add: [], disable: [], enable: [] } : users,
        leftOut: plan.leftOut.list(),
        attention: plan.attention.list(),
        nextExpiry: Number.isFinite(nextExpiry) ? nextExpiry : null,
      };
    } finally {
      await table.close();
    }
  }
}
