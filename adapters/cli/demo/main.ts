// `npm run demo`. Of the settings it reads only where to listen, so it can never write to a real store.
import { randomBytes } from 'node:crypto';
import { GatehouseError } from '../../../domain/errors.ts';
import { settingsFromEnvironment } from '../../container/settings/environment.ts';
import { readSettings } from '../../container/settings/read-settings.ts';
import { startServer } from '../../container/shell.ts';
import { listen } from '../../http/listen.ts';
import { TOUR } from './company.ts';
import { servePortals } from './portal-server.ts';
import { DemoClock, LONG_AGO_MS, seedCompany, seedLooseEnds, seedPortals, seedReview, seedSetUp } from './seed.ts';

/** The lowest, since the history holds hundreds of sign-ins. */
const BCRYPT_COST = 4;

async function demo(): Promise<void> {
  const { host, port } = settingsFromEnvironment(process.env);
  const password = `demo-${randomBytes(6).toString('hex')}`;
  const fixed = { store: 'memory:', adminPassword: password, bcryptCost: BCRYPT_COST, logLevel: 'error' };
  const settings = readSettings({ host, port, ...fixed });
  const clock = new DemoClock();
  clock.behindMs = LONG_AGO_MS;
  const { useCases, http, createFirstAdmin } = await startServer({ settings, overrides: { Clock: clock } });
  await createFirstAdmin(() => {});
  await seedLooseEnds(useCases, clock, password);
  await seedCompany(useCases, clock, password);
  const { url } = await listen(http, settings.host, settings.port);
  await seedPortals(useCases, (await servePortals(url)).port);
  await seedReview(useCases, password);
  await seedSetUp(useCases);
  const people = Object.entries(TOUR).map(([userId, part]) => `  ${userId.padEnd(15)}${part}`);
  console.log(`The Gatehouse demo is listening on ${url}
It holds an invented company, and forgets everything when you press Ctrl+C.

Sign in as:
${people.join('\n')}

Password: ${password}`);
}

await demo().catch((error: unknown) => {
  console.error(error instanceof GatehouseError ? error.message : error);
  process.exit(1);
});
