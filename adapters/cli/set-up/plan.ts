import { withPlaces } from '../../set-up/report/placed-plan.ts';
import { tell } from '../options.ts';
import { type FileFlags, printPlan, withFiles } from './files.ts';
import { isStoreMissing, withTarget } from './target.ts';

interface Flags extends FileFlags {
  readonly detailedExitcode?: boolean;
}

export function plan(paths: readonly string[], flags: Flags): Promise<void> {
  return withFiles(paths, flags, async (files) => {
    const { adopt, restoreReviewed } = flags;
    const isNew = isStoreMissing(flags);
    const planned = await withTarget({ ...flags, isReadOnly: !isNew }, (target) => {
      if (isNew)
        tell("The store does not exist, so this plan starts from nothing. For a server's, give --url or --store.");
      return target.planSetUp({ setUp: files.setUp, adopt, restoreReviewed });
    });
    printPlan(withPlaces(planned, files), flags);
    if (planned.failedExpectations.length > 0) {
      tell('An expectation fails, so this set-up can not be applied.');
      process.exitCode = 1;
    } else if (flags.detailedExitcode && planned.changes.length > 0) process.exitCode = 2;
  });
}
