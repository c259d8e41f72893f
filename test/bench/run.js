// The benchmark: see docs/reference/performance.md. The table goes to standard output, and progress to standard error.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { COMPARISONS, USERINFO } from './comparisons.js';
import { extremeRows } from './extremes.js';
import { memoryDuring, peakRow, soakRows, startUpRows } from './footprint.js';
import { signInToClients } from './provider.js';
import { markdownTable, number } from './report.js';
import { measureInRounds } from './rounds.js';
import { CACHE } from './seed.js';
import { roundTripRows, transferRows } from './server-parts.js';
import { peerVersion } from './servers.js';
import { setUpRows } from './set-up.js';
import { Stage, serverOf } from './stage.js';

/** On a server of its own, which has the library loaded and has served whole sign-ins. */
async function providerRows(stage, options) {
  const server = await stage.server('provider');
  const { result, samples } = await memoryDuring(server, async () => [
    await signInToClients(server),
    await measureInRounds(stage, USERINFO.needs, options),
  ]);
  const [signIns, medians] = result;
  return [
    USERINFO.row(medians),
    { what: 'Sign-ins to clients, each with a refresh', figure: `${number(signIns)}/s` },
    peakRow('Peak memory as a provider', samples),
  ];
}

const PARTS = {
  provider: providerRows,
  'start-up': startUpRows,
  extremes: extremeRows,
  soak: soakRows,
  'round-trips': roundTripRows,
  transfer: transferRows,
  review: async (stage) => (await import('./review.js')).reviewRows(stage),
  sync: async () => (await import('./sync.js')).syncRows(),
  'set-up': setUpRows,
};
const BY_DEFAULT = [...Object.keys(COMPARISONS).filter((name) => !name.startsWith('mongodb')), 'provider', 'start-up'];
const ALL = [...Object.keys(COMPARISONS), ...Object.keys(PARTS)];

async function comparisonRows(stage, comparisons, options) {
  if (comparisons.length === 0) return [];
  const needs = comparisons.flatMap((comparison) => comparison.needs);
  const measured = async () => {
    const medians = await measureInRounds(stage, needs, options);
    return comparisons.map(({ row }) => row(medians));
  };
  if (!needs.map(serverOf).includes('large')) return measured();
  const { result, samples } = await memoryDuring(await stage.server('large'), measured);
  return [...result, peakRow('Peak memory of the server on the large store', samples)];
}

async function measure(stage, chosen, options) {
  const rows = await comparisonRows(
    stage,
    chosen.flatMap((name) => COMPARISONS[name] ?? []),
    options,
  );
  for (const name of chosen.filter((it) => it in PARTS)) {
    await stage.stopServers();
    rows.push(...(await PARTS[name](stage, options)));
  }
  return rows;
}

function describeMachine() {
  const hardware = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${hardware}, load average ${loadavg()[0].toFixed(1)} at the start. Node ${process.versions.node}, Better Auth ${peerVersion()}.`;
}

async function run(names, options, command) {
  if (spawnSync('wrk', ['--version']).error) command.error('The benchmark needs wrk: apt-get install wrk');
  const asked = names.length === 0 ? BY_DEFAULT : names;
  const chosen = ALL.filter((name) => asked.includes(name) || asked.includes('all'));
  const machine = describeMachine();
  // Not in the system's temporary folder, which may be memory, where a commit waits for no disk.
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, 'run-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
  const stage = new Stage({ folder, profileFolder: options.profile && resolve(options.profile) });
  const rows = await measure(stage, chosen, options).finally(() => stage.stopServers());
  console.log(`\n${machine}\n\n${markdownTable(rows)}`);
  if (rows.some(({ isMet }) => isMet === false)) process.exitCode = 1;
}

function wholeNumber(text) {
  if (!/^[1-9]\d?$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 to 99.');
  return Number(text);
}

await new Command('npm run bench --')
  .description('Measures the built server against its targets. Exits with 1 if one is missed or an answer is wrong.')
  .addArgument(new Argument('[parts...]', `by default: ${BY_DEFAULT.join(' ')}`).choices([...ALL, 'all']))
  .option('--rounds <n>', 'how often each rate is measured', wholeNumber, 3)
  .option('--seconds <n>', 'the length of each measurement', wholeNumber, 3)
  .option('--minutes <n>', 'the length of the soak', wholeNumber, 10)
  .option('--seed <n>', 'which extreme requests are drawn', wholeNumber, 1)
  .option('--draws <n>', 'how many are drawn for each field and route', wholeNumber, 8)
  .option('--profile <folder>', "write Gatehouse's CPU profiles there")
  .action(run)
  .parseAsync();
