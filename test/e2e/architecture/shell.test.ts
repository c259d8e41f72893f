import { readSettings } from '../../../adapters/container/settings/read-settings.ts';
import * as shell from '../../../adapters/container/shell.ts';

const settings = readSettings({ store: 'memory:', logLevel: 'error' });

test('the container offers the commands nothing else than this', () => {
  const aboutSettings = ['SETTING_CHECKS', 'checkProfiles', 'describeStore', 'sqliteFileOf'];
  expect(Object.keys(shell).sort()).toEqual([...aboutSettings, 'inShell', 'startServer'].sort());
});

test('a command gets the use cases and the settings', async () => {
  const given = await shell.inShell({ settings }, async (it) => Object.keys(it));
  expect(given).toEqual(['useCases', 'settings', 'storeName']);
});

test('a command that serves gets the use cases and the handler', async () => {
  const server = await shell.startServer({ settings });
  await server.close();
  expect(Object.keys(server)).toEqual(['useCases', 'http', 'close', 'createFirstAdmin', 'applyConfig']);
});
