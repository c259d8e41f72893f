import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import type { HolderLines } from '../../application/reports/report-lines.ts';
import { OperatorError } from '../../domain/operator-error.ts';
import { quote } from '../../domain/text.ts';
import { csvLine, toCsv } from '../system/csv.ts';
import { REPORT_COLUMNS, reportCells } from '../transfer/report-columns.ts';
import { requireStoreFile } from './new-store.ts';
import { type SettingFlags, tell, withSettingFlags, withShell } from './options.ts';
import { limitGarbage } from './transfer-job.ts';

interface Flags extends SettingFlags {
  readonly app?: string;
  readonly portal?: string;
  readonly at?: string;
  readonly json?: boolean;
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d{1,3})?)?(Z|[+-]\d\d:\d\d)$/;
const CHUNK_LENGTH = 64 * 1024;

/** A date alone, or a time with no zone, could mean several moments with different answers. */
function timeOf(text: string): number {
  const [, date] = ISO_TIME.exec(text) ?? [];
  const time = Date.parse(text);
  // The 31st of June would be read as the 1st of July.
  if (date && !Number.isNaN(time) && new Date(date).toISOString().startsWith(date)) return time;
  throw new OperatorError(
    `--at takes a date and a time with a zone, such as 2030-01-31T09:00+08:00, and not ${quote(text)}.`,
  );
}

async function* chunksOf(report: AsyncIterable<HolderLines>, isJson: boolean): AsyncIterable<string> {
  let chunk = isJson ? '' : toCsv([REPORT_COLUMNS]);
  for await (const { lines } of report) {
    for (const cells of lines.map(reportCells)) {
      chunk += isJson
        ? `${JSON.stringify(Object.fromEntries(REPORT_COLUMNS.map((name, i) => [name, cells[i]])))}\n`
        : csvLine(cells);
    }
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

async function report(flags: Flags): Promise<void> {
  limitGarbage();
  const at = flags.at === undefined ? undefined : timeOf(flags.at);
  requireStoreFile(flags);
  await withShell({ ...flags, isReadOnly: true }, async ({ useCases }) => {
    const { app, portal } = flags;
    const { lines, isUnregistered } = await useCases.streamAccessReport({ app, portal, at });
    if (isUnregistered) tell(`Nothing is registered as ${quote(app ?? portal ?? '')} now. Check the spelling.`);
    await pipeline(Readable.from(chunksOf(lines, flags.json ?? false)), process.stdout, { end: false }).catch(
      (error: NodeJS.ErrnoException) => {
        // Whoever reads it, such as `head`, has had enough.
        if (error.code !== 'EPIPE') throw error;
      },
    );
  });
}

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('print who may do what, through what, until when and why, as CSV')
    .option('--app <name>', "only within this value of the policy's first dimension")
    .addOption(new Option('--portal <name>', 'only within this portal').conflicts('app'))
    .option('--at <time>', 'as it stood then, such as 2030-01-31T09:00+08:00')
    .option('--json', 'print one JSON object on each line');
  withSettingFlags(command, 'profile', 'store', 'policy').action(report);
}
