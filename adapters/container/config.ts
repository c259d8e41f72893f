// GATEHOUSE_CONFIG. This is loaded only if it is set.
import { trustedCall } from '../../application/use-case/call.ts';
import { GatehouseError } from '../../domain/errors.ts';
import { OperatorError } from '../../domain/operator-error.ts';
import { fold } from '../../domain/text.ts';
import { readSetUp } from '../set-up/files/read-set-up.ts';
import type { Variables } from '../set-up/files/references.ts';
import { whyNotApplied } from '../set-up/report/obstacles.ts';
import { withPlaces } from '../set-up/report/placed-plan.ts';
import type { Core } from './container.ts';

/** Someone may depend on it: it has had the set-up before, or has more accounts than the first administrator's. */
async function isInUse({ appliedSetUps, users }: Core['deps'], name: string): Promise<boolean> {
  if (await appliedSetUps.find(fold(name))) return true;
  return (await users.search({ keyword: '', includeDisabled: true, offset: 0, limit: 1 })).hasMore;
}

/** Of instances that start together, one makes the changes, and the others wait for it and find none. */
export async function applyConfigAt(path: string, { useCases, deps }: Core, variables: Variables): Promise<void> {
  try {
    const files = await readSetUp([path], { variables });
    const plan = await useCases.applySetUp({ setUp: files.setUp, file: path }, trustedCall('(gatehouse)'));
    if (!plan.isApplied) {
      const obstacle = whyNotApplied(
        withPlaces(plan, files),
        'If you mean it, run gatehouse apply --force on the same path.',
      );
      if (!(await isInUse(deps, plan.name))) throw obstacle;
      // A leaver can make yesterday's file wrong, and a restart must not then end everyone's sign-in.
      deps.logger.error(
        { setUp: plan.name },
        `GATEHOUSE_CONFIG is not applied, and the store stays as it was. ${obstacle.message}`,
      );
      return;
    }
    deps.logger.info({ setUp: plan.name, changes: plan.changes.length }, 'The set-up of GATEHOUSE_CONFIG is in force.');
    for (const { kind, name, message } of plan.drift)
      deps.logger.warn({ setUp: plan.name, kind, thing: name }, message);
  } catch (error) {
    throw error instanceof GatehouseError
      ? new OperatorError(`GATEHOUSE_CONFIG: ${error.message}`, { code: error.code })
      : error;
  }
}
