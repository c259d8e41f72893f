import type { AuditKind } from '../../../domain/audit/audit-entry.ts';
import { hasCode } from '../../../domain/errors.ts';
import type { Needs } from '../../needs.ts';
import type { Call } from '../../use-case/call.ts';
import { allOf, shellOnly, withAccounts } from '../../use-case/policies.ts';
import type { UseCase } from '../../use-case/use-case.ts';
import type { SyncApollo, SyncInput, SyncOutcome } from './sync-apollo.ts';

const POLL_MS = 2000;
/** For what no fingerprint shows, such as a change made directly in a database. */
const FULL_RUN_MS = 5 * 60_000;
/** With a directory, runs come this often and ask it for this long, so that none holds up a change. */
const DIRECTORY_RUN_MS = 60_000;
const RECHECK_MS = 2000;
/** Instances' clocks may differ, so a new entry is not always the very latest. */
const LATEST_ENTRIES = 10;

const KINDS: readonly AuditKind[] = [
  'grant.created',
  'grant.updated',
  'grant.revoked',
  'group.members_added',
  'group.members_removed',
  'group.deleted',
  'user.created',
  'user.updated',
  'user.enabled',
  'user.disabled',
  'user.moved',
  'user.deleted',
  'authority.granted',
  'authority.revoked',
  'resource.registered',
  'resource.deleted',
  'data.imported',
];

interface Input extends Omit<SyncInput, 'dryRun' | 'recheckMs'> {
  isStopped(): boolean;
  onRun(outcome: SyncOutcome): void;
  /** Told of each try that fails, and with null of the first that works again. */
  onOutage(error: Error | null): void;
  /** Told whenever both sides have been looked at, so that a hang shows as silence. */
  onLook?(): void;
}

interface Deps extends Needs<'audit' | 'signInMethods' | 'clock' | 'scheduler' | 'apolloRoleConnector'> {
  syncApollo: SyncApollo;
}

/** Syncs whenever either side has changed. Looking costs a few small reads, and a run comes only if they differ. */
export class WatchApollo implements UseCase<Input, void> {
  readonly writes = 'ifPossible';
  readonly policy = allOf(shellOnly, withAccounts);

  constructor(private readonly deps: Deps) {}

  async run({ isStopped, onRun, onOutage, onLook, ...input }: Input, call: Call): Promise<void> {
    const intervalMs = this.deps.signInMethods.sources.some(({ recheck }) => recheck) ? DIRECTORY_RUN_MS : FULL_RUN_MS;
    let { force, merge } = input;
    let last = { fingerprint: '', dueAt: 0 };
    let isDown = false;
    while (!isStopped()) {
      let hasRun = false;
      try {
        // Taken before the run, so that a change during it leads to another.
        const fingerprint = await this.fingerprint(input);
        if (fingerprint !== last.fingerprint || this.deps.clock.now() >= last.dueAt) {
          const outcome = await this.deps.syncApollo.run({ ...input, force, merge, recheckMs: RECHECK_MS }, call);
          last = { fingerprint, dueAt: Math.min(outcome.nextExpiry ?? Infinity, this.deps.clock.now() + intervalMs) };
          // They were said of what stood at the start, and not of whatever may come.
          [force, merge, hasRun] = [false, false, true];
          onRun(outcome);
        }
        if (isDown) onOutage(null);
        isDown = false;
        onLook?.();
      } catch (error) {
        // After a run has worked, the command was right, and what fails now may pass, as a restore of the tables does.
        if (!hasCode(error, 'UNAVAILABLE') && last.dueAt === 0) throw error;
        isDown = true;
        onOutage(error as Error);
      }
      await this.deps.scheduler.wait(hasRun ? POLL_MS / 4 : POLL_MS);
    }
  }

  /** An entry is written ahead of its change and confirmed after it, so both moments show. */
  private async fingerprint({ url, password }: Pick<SyncInput, 'url' | 'password'>): Promise<string> {
    const pages = await Promise.all(
      KINDS.map((kind) => this.deps.audit.search({ kind }, { offset: 0, limit: LATEST_ENTRIES })),
    );
    const table = await this.deps.apolloRoleConnector.open(url, password, 'read');
    try {
      return `${await table.fingerprint()} ${pages.flatMap(({ items }) => items.map(({ id, confirmed }) => `${id}${confirmed}`))}`;
    } finally {
      await table.close();
    }
  }
}
