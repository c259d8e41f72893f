import { readSettings } from '../../adapters/container/settings/read-settings.ts';
import { variableOf } from '../../adapters/container/settings/setting.ts';
import { start } from '../../adapters/container/start.ts';
import { listen } from '../../adapters/http/listen.ts';
import { ADMIN_PASSWORD, hasherFor, PASSWORD, TEST_SETTINGS } from './basics.ts';
import { Client } from './client.ts';

export * from './basics.ts';

/** A server in this process. Takes any setting in camel case, and `profiles` and `overrides`. */
export async function startGatehouse({ profiles, overrides, ...given }: any = {}) {
  const settings = readSettings({ ...TEST_SETTINGS, port: 0, ...given });
  const running = await start({ settings, profiles, overrides: { ...hasherFor(given), ...overrides } }, () => {});
  const listener = await listen(running.http, settings.host, settings.port);
  const client = (headers?) => new Client(listener.url, headers);
  let admin;
  const server = {
    ...running,
    url: listener.url,
    client,
    /** The same signed-in super admin each time. */
    admin: () => {
      admin ??= client().signIn('apollo', ADMIN_PASSWORD);
      return admin;
    },
    /** Creates a local user and signs them in. */
    async newUser(username, fields = {}) {
      const create = 'mutation($input: UserInput!) { createOrUpdateUser(input: $input) { userId } }';
      await (await server.admin()).data(create, { input: { username, password: PASSWORD, ...fields } });
      return client().signIn(username, PASSWORD);
    },
    async close() {
      await listener.close();
      await running.close();
    },
  };
  return server;
}

/** Settings in camel case, as the command takes them. */
export const environmentOf = (settings) =>
  Object.fromEntries(Object.entries(settings).map(([name, value]) => [variableOf(name), String(value)]));
