import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import type { SyncAction, SyncChange, SyncReport } from '../../application/transfer/apollo-sync/report.ts';
import { SYNC_ACTIONS } from '../../application/transfer/apollo-sync/report.ts';
import { count } from '../../application/transfer/batches.ts';
import { hasCode } from '../../domain/errors.ts';
import { tell, withSettingFlags, withShell } from './options.ts';
import { remarkLines, section, some } from './report-lines.ts';
import { untilSignal } from './signals.ts';
import { StallAlarm } from './stall-alarm.ts';
import { DRY_RUN, type JobFlags, limitGarbage, runJob, table, withJobFlags } from './transfer-job.ts';

interface Flags extends JobFlags {
  readonly force?: boolean;
  readonly merge?: boolean;
  readonly watch?: boolean;
}

const SHOWN_CHANGES = 200;
const RETRY_MS = 2000;
const REMOVES_MOST =
  'this would remove most of the rows, and nothing was written. Check the store and the URL. If it is right, add --force.';
const WORDS: Readonly<Record<SyncAction, string>> = {
  register: 'Apps registered here',
  adopt: 'Roles adopted as grants',
  revoke: 'Grants revoked',
  end: 'Rows ended in Apollo',
  add: 'Rows added in Apollo',
};

/** The guide tells operators to alert on this word. */
const stoppedLine = (reason: string): string => `Stopped: ${reason}`;

const totalOf = ({ counts: { keep: _, ...changes } }: SyncReport): number =>
  Object.values(changes).reduce((sum, it) => sum + it);

const changeLine = ({ action, holder, what }: SyncChange): string =>
  `${action.padEnd(8)} ${holder === null ? '' : `${holder}: `}${what}`;

const userLines = ({ users }: SyncReport): string[] =>
  Object.entries(users).flatMap(([action, names]) => (names.length > 0 ? `${action.padEnd(8)} ${some(names)}` : []));

function describe(report: SyncReport): string[] {
  const { applied, stopped, counts, changes } = report;
  const hidden = totalOf(report) - Math.min(changes.length, SHOWN_CHANGES);
  return [
    ...table([...SYNC_ACTIONS.map((action) => [WORDS[action], counts[action]]), ['Rows kept', counts.keep]]),
    ...section(applied ? 'Changes' : 'Plan', [
      ...changes.slice(0, SHOWN_CHANGES).map(changeLine),
      ...(hidden > 0 ? [`and ${count(hidden)} more, of which --json lists more`] : []),
    ]),
    ...section("Apollo's users", userLines(report)),
    ...section('Left out', remarkLines(report.leftOut)),
    ...section('Needs attention', remarkLines(report.attention)),
    '',
    stopped ? stoppedLine(REMOVES_MOST) : applied ? 'Apollo follows the grants.' : DRY_RUN,
  ];
}

/** Prints the first run whole, and of the others only what is new. */
function runPrinter({ json }: Flags): (report: SyncReport) => void {
  let earlier: SyncReport | undefined;
  return (report) => {
    const remarksOf = (it: SyncReport | undefined): string => JSON.stringify([it?.leftOut, it?.attention]);
    const hasNewRemarks = remarksOf(report) !== remarksOf(earlier);
    const shown = hasNewRemarks ? report : { ...report, leftOut: [], attention: [] };
    earlier = report;
    if (!hasNewRemarks && totalOf(report) + userLines(report).length === 0) return;
    console.log(json ? JSON.stringify(report) : [new Date().toISOString(), ...describe(shown), ''].join('\n'));
  };
}

async function watch(url: string, flags: Flags): Promise<void> {
  limitGarbage();
  let isStopped = false;
  void untilSignal().then(() => {
    isStopped = true;
  });
  // With --json, standard output holds nothing but reports.
  const alarm = new StallAlarm((reason) => console[flags.json ? 'error' : 'log'](stoppedLine(reason)));
  const print = runPrinter(flags);
  let removesMost = false;
  let told = '';
  const onOutage = (error: Error | null): void => {
    const message = error ? `${error.message} Trying again.` : 'Both sides answer again.';
    if (message !== told) tell(message);
    told = message;
    if (error) alarm.raise(message);
  };
  const input = {
    url,
    password: process.env.MYSQL_PWD,
    force: flags.force,
    merge: flags.merge,
    onRun: (report: SyncReport): void => {
      removesMost = report.stopped;
      print(report);
    },
    onLook: () => (removesMost ? alarm.raise(REMOVES_MOST) : alarm.clear()),
    onOutage,
  };
  // The store may be down at the start too.
  while (!isStopped) {
    try {
      await withShell(flags, ({ useCases }) => useCases.watchApollo({ ...input, isStopped: () => isStopped }));
    } catch (error) {
      if (!hasCode(error, 'UNAVAILABLE')) {
        alarm.raise('the watch can not run, and ends.');
        throw error;
      }
      onOutage(error);
      await sleep(RETRY_MS);
    }
  }
}

async function syncApollo(url: string, flags: Flags): Promise<void> {
  if (flags.watch) return watch(url, flags);
  const { dryRun, force, merge } = flags;
  const input = { url, password: process.env.MYSQL_PWD, dryRun, force, merge };
  const report = await runJob(flags, (useCases) => useCases.syncApollo(input), describe);
  if (report.stopped && !dryRun) process.exitCode = 1;
}

export function addSyncCommand(program: Command): void {
  const command = program
    .command('sync')
    .description('make another system follow the grants here')
    .command('apollo')
    .description("make the roles in an Apollo portal's database follow the grants here, and adopt those given there")
    .argument('<url>', 'mysql://USER:PASSWORD@HOST:PORT/ApolloPortalDB; the password may be in MYSQL_PWD instead')
    .option('--dry-run', 'print the plan, and write nothing')
    .addOption(new Option('--watch', 'go on, and follow each change within seconds').conflicts('dryRun'))
    .option('--force', 'go on even if most rows would be removed')
    .option('--merge', "an app that is here already is the same as Apollo's of that name");
  withSettingFlags(withJobFlags(command), 'policy').action(syncApollo);
}
