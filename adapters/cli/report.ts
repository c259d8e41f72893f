import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import type { StreamedReport } from '../../application/reports/stream-access-report.ts';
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
  readonly on?: readonly string[];
  readonly permission?: string;
  readonly at?: string;
  readonly from?: string;
  readonly to?: string;
  readonly json?: boolean;
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d{1,3})?)?(Z|[+-]\d\d:\d\d)$/;
const CHUNK_LENGTH = 64 * 1024;

/** A date alone, or a time with no zone, could mean several moments with different answers. */
function timeOf(flags: Flags, flag: 'at' | 'from' | 'to'): number | undefined {
  const text = flags[flag];
  if (text === undefined) return undefined;
  const [, date] = ISO_TIME.exec(text) ?? [];
  const time = Date.parse(text);
  // The 31st of June would be read as the 1st of July.
  if (date && !Number.isNaN(time) && new Date(date).toISOString().startsWith(date)) return time;
  throw new OperatorError(
    `--${flag} takes a date and a time with a zone, such as 2030-01-31T09:00+08:00, and not ${quote(text)}.`,
  );
}

function attributesIn(pairs: readonly string[]): Record<string, string> {
  const attributes = new Map<string, string>();
  for (const pair of pairs) {
    const place = pair.indexOf('=');
    if (place < 1)
      throw new OperatorError(`--on takes a dimension and a value, such as env=PRO, and not ${quote(pair)}.`);
    const name = pair.slice(0, place);
    if (attributes.has(name)) throw new OperatorError(`--on names ${quote(name)} twice.`);
    attributes.set(name, pair.slice(place + 1));
  }
  return Object.fromEntries(attributes);
}

async function* chunksOf({ batches, to }: StreamedReport, isJson: boolean): AsyncIterable<string> {
  let chunk = isJson ? '' : toCsv([REPORT_COLUMNS]);
  for await (const lines of batches) {
    for (const cells of lines.map((line) => reportCells(line, to))) {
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
  const times = { at: timeOf(flags, 'at'), from: timeOf(flags, 'from'), to: timeOf(flags, 'to') };
  const on = attributesIn(flags.on ?? []);
  requireStoreFile(flags);
  await withShell({ ...flags, isReadOnly: true }, async ({ useCases }) => {
    const { app, portal, permission } = flags;
    const streamed = await useCases.streamAccessReport({ app, portal, on, permission, ...times });
    if (streamed.isUnregistered)
      tell(`Nothing is registered as ${quote(app ?? portal ?? '')} now. Check the spelling.`);
    await pipeline(Readable.from(chunksOf(streamed, flags.json ?? false)), process.stdout, { end: false }).catch(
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
    .option('--on <dimension=value...>', 'only what reaches this part, such as env=PRO')
    .option('--permission <name>', 'only what gives this permission')
    .option('--at <time>', 'as it stood then, such as 2030-01-31T09:00+08:00')
    .addOption(new Option('--from <time>', 'at any time in the period that begins then').conflicts('at'))
    .addOption(new Option('--to <time>', 'the end of that period, which is otherwise now').conflicts('at'))
    .option('--json', 'print one JSON object on each line');
  withSettingFlags(command, 'profile', 'store', 'policy').action(report);
}
