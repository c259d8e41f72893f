import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import express from 'express';
import { createGatehouse } from '../../../adapters/container/index.ts';
import { Sqlite } from '../../../adapters/stores/sqlite/driver.js';
import { basic, Client } from '../../support/client.ts';
import { codeBlocks } from '../../support/docs.ts';
import { ADMIN_PASSWORD, PASSWORD, TEST_SETTINGS } from '../../support/gatehouse.ts';
import { freePort, REPO_ROOT, startServer } from '../../support/processes.ts';
import { atEnd, ownFolder } from '../../support/running.ts';

const { store, ...settings } = TEST_SETTINGS;
const ADMIN = { username: 'apollo', password: ADMIN_PASSWORD };

// The library prints the first administrator.
jest.spyOn(console, 'log').mockImplementation(() => {});

async function embed(options = {}, mount = (gatehouse) => gatehouse.handler) {
  const gatehouse = await createGatehouse({ profiles: ['auth'], store, settings, ...options });
  atEnd(gatehouse.close);
  const server = createServer(mount(gatehouse)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEnd(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test("can() sees another process's revocation, though the event loop has not turned", async () => {
  const path = join(await ownFolder(), 'store.db');
  const gatehouse = await createGatehouse({ profiles: ['auth'], store: `sqlite:${path}`, settings });
  atEnd(gatehouse.close);
  const request: any = { headers: { authorization: basic(ADMIN.username, ADMIN.password) }, socket: {} };
  const other = new Sqlite(path);
  atEnd(() => other.close());

  for (let i = 0; i < 3; i++) expect(await gatehouse.can(request, 'ViewConfig', {})).toBe(true);
  other.exec(`UPDATE users SET data = json_set(data, '$.enabled', json('false'))`);
  expect(await gatehouse.can(request, 'ViewConfig', {})).toBe(false);
});

test.each([
  ['no body parser', []],
  ['its JSON and form parsers', [express.json(), express.urlencoded({ extended: true })]],
  ['its raw parser', [express.raw({ type: '*/*' })]],
])('mounted at a path in Express with %s', async (_, parsers) => {
  const url = await embed({}, ({ handler }) => express().use('/gate', ...parsers, handler));
  const client = new Client(`${url}/gate`);
  expect((await client.request('/users/张三')).headers.get('location')).toBe('/gate/signin');
  const response = await client.request('/signin', { form: ADMIN });
  expect(response.headers.get('location')).toBe(encodeURI('/gate/users/张三'));
  expect(response.headers.getSetCookie()[0]).toMatch(/^SESSION=[^;]+; Path=\/;/);
  expect((await client.request('/users', { json: { username: '张三', password: PASSWORD } })).status).toBe(200);
  expect(await client.data('{ user(userId: "张三") { name } }')).toEqual({ user: { name: '张三' } });
});

test.each([[[]], [['auth']]])('with profiles %j, a replaced UserService wins', async (profiles) => {
  const zoe = { userId: 'zoe', name: 'Zoe' };
  const UserService = {
    searchUsers: async () => ({ items: [zoe], hasMore: false }),
    findByUserId: async () => zoe,
    findByUserIds: async () => [zoe],
  };
  const client = new Client(await embed({ profiles, overrides: { UserService } }), {
    authorization: basic('apollo', ADMIN_PASSWORD),
  });
  expect(await (await client.request('/users?keyword=')).json()).toEqual([{ ...zoe, enabled: 1 }]);
  expect(await client.data('{ user(userId: "ZOE") { name } }')).toEqual({ user: { name: 'Zoe' } });
});

test('replaced logout and heartbeat handlers are followed', async () => {
  const overrides = {
    LogoutHandler: { logout: async () => ({ redirectTo: 'https://portal.example/bye' }) },
    SsoHeartbeatHandler: { heartbeat: async ({ userId }) => ({ redirectTo: `/beat/${userId}` }) },
  };
  const client = await new Client(await embed({ overrides })).signIn('apollo', ADMIN_PASSWORD);
  expect((await client.request('/sso_heartbeat')).headers.get('location')).toBe('/beat/apollo');
  expect((await client.request('/logout')).headers.get('location')).toBe('https://portal.example/bye');
});

test('a replaced UserInfoHolder ends the default profile’s open door', async () => {
  const getUser = async ({ header }) =>
    header('x-id') ? { source: 'portal', subjectId: header('x-id'), userId: header('x-id') } : null;
  const url = await embed({ profiles: [], overrides: { UserInfoHolder: { getUser } } });
  const me = async (headers) => (await new Client(url, headers).data('{ me { userId isSuperAdmin } }')).me;
  expect(await me({})).toBeNull();
  expect(await me({ 'x-id': 'apollo' })).toEqual({ userId: 'apollo', isSuperAdmin: false });
  const { searchUsers } = await new Client(url, { 'x-id': 'ann' }).data('{ searchUsers { items { userId } } }');
  expect(searchUsers.items).toEqual([{ userId: 'ann' }, { userId: 'apollo' }]);
});

test('getUser and can take refused credentials for nobody, and count them once', async () => {
  const url = await embed({ settings: { ...settings, failuresPerAccount: 2 } }, ({ getUser, can }) =>
    express().use(async (request, response) => {
      const [user] = await Promise.all([getUser(request), getUser(request)]);
      response.json([user?.userId, await can(request, 'ViewConfig', { app: 'shop' })]);
    }),
  );
  const ask = async (password) =>
    (await new Client(url, { authorization: basic('apollo', password) }).request('/')).json();
  expect(await ask('wrong')).toEqual([null, false]);
  expect(await ask(ADMIN_PASSWORD)).toEqual(['apollo', true]);
  for (const password of ['wrong', 'wrong', ADMIN_PASSWORD]) expect(await ask(password)).toEqual([null, false]);
});

test.each([
  [{ profile: 'auth' }, 'Did you mean profiles?'],
  [{ profiles: 'auth' }, 'is a list'],
  [{ settings: { profile: 'auth' } }, 'options of their own'],
  [{ settings: { sessionIdel: '1h' } }, 'Did you mean sessionIdle?'],
  [{ overrides: { userService: {} } }, 'Did you mean UserService?'],
])('the options %j are refused', async (options, message) => {
  await expect(createGatehouse({ store, ...options })).rejects.toThrow(message);
});

describe('the programs in docs/integrations/embedding.md', () => {
  const [plain, inExpress, withDirectory, ...untested] = codeBlocks('docs/integrations/embedding.md', 'js');

  /** Runs one on the built package, and signs its first administrator in. */
  async function run(program, prefix = '') {
    const [cwd, port] = [await ownFolder(), await freePort()];
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(REPO_ROOT, join(cwd, 'node_modules/gatehouse'));
    symlinkSync(join(REPO_ROOT, 'node_modules/express'), join(cwd, 'node_modules/express'));
    writeFileSync(join(cwd, 'main.mjs'), program.replace('3000', port));
    const child = await startServer(process.execPath, ['main.mjs'], port, { cwd });
    atEnd(child.stop);
    const url = `http://127.0.0.1:${port}`;
    const admin = await new Client(url + prefix).signIn('apollo', /Password: (\S+)/.exec(child.output())[1]);
    return { child, url, admin };
  }

  test('are all run here', () => expect(untested).toEqual([]));

  test('node:http: it serves, and exits by itself once closed', async () => {
    const { child } = await run(plain);
    child.process.kill('SIGTERM');
    expect(await child.ended).toBe(0);
  });

  test('Express: its own route asks who it is and what they may do', async () => {
    const { url, admin } = await run(inExpress, '/gate');
    const visitor = new Client(url);
    const location = (await visitor.request('/apps/shop')).headers.get('location');
    await admin.request('/users', { json: { username: 'ann', password: PASSWORD } });
    const back = await visitor.request(location, { form: { username: 'ann', password: PASSWORD } });
    expect(back.headers.get('location')).toBe('/apps/shop');
    expect((await visitor.request('/apps/shop')).status).toBe(403);
    await admin.data('mutation { grantRole(to: { user: "ann" }, role: "Viewer", on: { app: "shop" }) { id } }');
    expect(await (await visitor.request('/apps/shop')).json()).toEqual({ app: 'shop', viewer: 'ann' });
  });

  test('a directory of one’s own: its people are found and can be given roles', async () => {
    const { admin } = await run(withDirectory);
    expect(await (await admin.request('/users?keyword=WEI')).json()).toMatchObject([{ userId: 'wei' }]);
    await admin.data('mutation { grantRole(to: { user: "Wei" }, role: "Viewer", on: {}) { id } }');
    expect(await admin.data('{ can(userId: "wei", permission: "ViewConfig", on: {}) }')).toEqual({ can: true });
  });
});
