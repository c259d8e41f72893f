import { createInterface } from 'node:readline';
import { asText } from '../../set-up/report/formats.ts';
import { whyNotApplied } from '../../set-up/report/obstacles.ts';
import { type PlacedPlan, withPlaces } from '../../set-up/report/placed-plan.ts';
import { sectionsOf } from '../../set-up/report/sections.ts';
import { settingsOf, tell } from '../options.ts';
import { type FileFlags, printPlan, withFiles } from './files.ts';
import { withTarget } from './target.ts';

interface Flags extends FileFlags {
  readonly force?: boolean;
  readonly commit?: string;
  readonly origin?: string;
}

async function isConfirmed(plan: PlacedPlan): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  process.stderr.write(`${asText(sectionsOf(plan))}\n\nType yes to go on: `);
  const reader = createInterface({ input: process.stdin, terminal: false });
  const { value = '' } = await reader[Symbol.asyncIterator]().next();
  reader.close();
  return value.trim().toLowerCase() === 'yes';
}

export function apply(paths: readonly string[], flags: Flags): Promise<void> {
  return withFiles(paths, flags, async (files) => {
    const { adopt, restoreReviewed, force, commit, origin } = flags;
    const request = {
      setUp: files.setUp,
      adopt,
      restoreReviewed,
      commit: commit || undefined,
      file: origin || paths.join(', '),
    };
    const plan = await withTarget(flags, async (target) => {
      let latest = withPlaces(await target.applySetUp({ ...request, force }), files);
      while (latest.fingerprint && (await isConfirmed(latest))) {
        latest = withPlaces(await target.applySetUp({ ...request, confirmed: latest.fingerprint }), files);
        if (latest.fingerprint)
          tell('Something changed while you were reading, so nothing was applied. This is the plan now.');
      }
      return latest;
    });
    if (plan.isApplied || flags.json || flags.markdown) printPlan(plan, flags);
    if (!plan.isApplied) throw whyNotApplied(plan, 'Check the path and the plan. If you mean it, add --force.');
    if (flags.url === undefined && settingsOf(flags).store === 'memory:')
      tell('The store memory: ends with this command, so nothing was kept.');
  });
}
