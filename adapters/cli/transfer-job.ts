// What the commands that move data have in common: the store they open, their progress line and their report.
import { existsSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { count } from '../../application/transfer/batches.ts';
import type { Progress } from '../../domain/transfer/progress.ts';
import { describeStore, type Shell, sqliteFileOf } from '../container/shell.ts';
import { withStore } from './new-store.ts';
import { type StoreFlags, settingsOf, withSettingFlags } from './options.ts';

export interface JobFlags extends StoreFlags {
  readonly json?: boolean;
  readonly dryRun?: boolean;
}

const CLEAR_LINE = '\r\x1b[K';
export const DRY_RUN = 'Dry run: nothing was written.';

export function withJobFlags(command: Command): Command {
  return withSettingFlags(command.option('--json', 'print the report as JSON'), 'store');
}

const showProgress: Progress = (step, done, total) => {
  process.stderr.write(`${CLEAR_LINE}${step}: ${count(done)}${total === undefined ? '' : ` of ${count(total)}`}`);
};

/** Left alone, V8 lets the garbage of a long job grow to several times the data that is in use. */
export const limitGarbage = (): void => setFlagsFromString('--heap-growing-percent=40');

export async function runJob<Report>(
  flags: JobFlags,
  work: (useCases: Shell['useCases'], progress: Progress | undefined) => Promise<Report>,
  describe: (report: Report, store: string) => string[],
  asJson: (report: Report) => unknown = (report) => report,
): Promise<Report> {
  limitGarbage();
  const { store } = settingsOf(flags);
  const progress = process.stderr.isTTY ? showProgress : undefined;
  // Opening a missing SQLite file would create it.
  const file = sqliteFileOf(store);
  const opened = flags.dryRun && file && !existsSync(file) ? { ...flags, store: 'memory:' } : flags;
  const report = await withStore(opened, ({ useCases }) => work(useCases, progress)).finally(() => {
    if (progress) process.stderr.write(CLEAR_LINE);
  });
  console.log(flags.json ? JSON.stringify(asJson(report), null, 2) : describe(report, describeStore(store)).join('\n'));
  if (store === 'memory:' && !flags.dryRun) {
    console.error('gatehouse: The store memory: ends with this command, so nothing was kept.');
  }
  return report;
}

/** The first column to the left and the numbers to the right. */
export function table(rows: readonly (readonly (string | number)[])[]): string[] {
  const texts = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? count(cell) : cell)));
  const width = (i: number): number => Math.max(...texts.map((row) => row[i]?.length ?? 0));
  return texts.map((row) => `  ${row.map((it, i) => (i ? it.padStart(width(i)) : it.padEnd(width(i)))).join('  ')}`);
}
