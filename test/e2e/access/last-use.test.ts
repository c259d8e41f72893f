import { join } from 'node:path';
import { trustedCall } from '../../../application/use-case/call.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse } from '../../support/gatehouse.ts';
import { tempFolder } from '../../support/processes.ts';

test('a clean stop keeps each use, and a dry run is none', async () => {
  const folder = await tempFolder();
  forThisTest({ close: folder.remove });
  const settings = { store: `sqlite:${join(folder.path, 'store.db')}` };
  const first = await startGatehouse(settings);
  const grants = [];
  try {
    const ann = await first.newUser('ann');
    for (const app of ['verified', 'asked', 'tried', 'checked']) {
      const grant = { to: { user: 'ann' }, role: 'Viewer', on: { app } };
      grants.push(await first.useCases.grantRole(grant, trustedCall('(shell)')));
    }
    await ann.request('/auth/verify?permission=ViewConfig&app=verified');
    await ann.data(`{
      asked: can(permission: "ViewConfig", on: { app: "asked" })
      tried: can(permission: "ViewConfig", on: { app: "tried" }, dryRun: true)
      check(questions: [{ permission: "ViewConfig", on: { app: "checked" } }], dryRun: true) { allowed }
    }`);
  } finally {
    await first.close();
  }
  const second = await startGatehouse(settings);
  const uses = await second.deps.lastUses.of(grants.map((it) => ({ grants: [it] }))).finally(second.close);
  expect(uses.map(({ kind }) => kind)).toEqual(['used', 'used', 'unused', 'unused']);
});
