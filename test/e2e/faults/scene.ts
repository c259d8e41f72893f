import { serveCli } from '../../support/cli.ts';
import { Client } from '../../support/client.ts';
import { ADMIN_PASSWORD, PASSWORD } from '../../support/gatehouse.ts';

export const VERIFY = '/auth/verify?permission=ViewConfig&app=shop';

export function serveOn(store, env = {}, options = {}) {
  const settings = { GATEHOUSE_STORE: store, GATEHOUSE_ADMIN_PASSWORD: ADMIN_PASSWORD, GATEHOUSE_BCRYPT_COST: '4' };
  return serveCli({ env: { ...settings, ...env }, ...options });
}

export const signInAdmin = (server) => new Client(server.url).signIn('apollo', ADMIN_PASSWORD);

/** A signed-in user who may view the app shop. */
export async function addViewer(admin, username = 'viewer') {
  const { grantRole } = await admin.data(`mutation {
    createOrUpdateUser(input: { username: "${username}", password: "${PASSWORD}" }) { userId }
    grantRole(to: { user: "${username}" }, role: "Viewer", on: { app: "shop" }) { id }
  }`);
  return { viewer: await new Client(admin.url).signIn(username, PASSWORD), grantId: grantRole.id };
}

export async function statusOf(client, path, init?) {
  const response = await client.request(path, init);
  await response.arrayBuffer();
  return response.status;
}

export async function allOf(client, list, fields) {
  const all = [];
  for (let hasMore = true; hasMore; ) {
    const { page } = await client.data(
      `{ page: ${list}(offset: ${all.length}, limit: 500) { items { ${fields} } hasMore } }`,
    );
    all.push(...page.items);
    hasMore = page.hasMore;
  }
  return all;
}
