// What doctor says of GATEHOUSE_CONFIG. A server that is in use starts without a set-up that does not fit its store.
import { mayBeApplied } from '../../../domain/set-up/plan.ts';
import type { Finding } from '../../../domain/sources/identity-source.ts';
import type { Settings } from '../../container/settings/definitions.ts';
import { variablesFromEnvironment } from '../../container/settings/environment.ts';
import { inShell } from '../../container/shell.ts';
import { readSetUp } from '../../set-up/files/read-set-up.ts';
import { whyNotApplied } from '../../set-up/report/obstacles.ts';
import { withPlaces } from '../../set-up/report/placed-plan.ts';

export async function diagnoseConfig(path: string, settings: Settings, canPlan: boolean): Promise<Finding> {
  const files = await readSetUp([path], { variables: variablesFromEnvironment(process.env) });
  if (!canPlan) return { ok: true, message: `${path} can be read. It was not compared with the store.` };
  const storeUse = { isReadOnly: true, progress: () => {} };
  const plan = await inShell({ settings, storeUse }, ({ useCases }) => useCases.planSetUp({ setUp: files.setUp }));
  if (!mayBeApplied(plan)) {
    const { message } = whyNotApplied(
      withPlaces(plan, files),
      'If you mean it, run gatehouse apply --force on the same path.',
    );
    return { ok: false, message: `${path} does not fit the store, so a start applies none of it. ${message}` };
  }
  if (plan.changes.length === 0) return { ok: true, message: `${path} is in force.` };
  const message = `${path} differs from the store, and the next start applies it. To see the changes, run gatehouse plan.`;
  return { ok: true, isWarning: true, message };
}
