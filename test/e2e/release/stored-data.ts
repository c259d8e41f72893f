// The tests that every format of stored data must pass.

import { openCore } from '../../../adapters/container/container.ts';
import { readSettings } from '../../../adapters/container/settings/read-settings.ts';
import { DAY_MS } from '../../../domain/durations.ts';
import { basic } from '../../support/client.ts';
import { TestClock } from '../../support/gatehouse.ts';
import { atEnd, ownServer } from '../../support/running.ts';
import { readRecords } from './read-records.ts';
import { PASSWORDS, PROFILES, SETTINGS } from './scene.ts';

const FIRST_USERS = ['Ann', 'apollo', 'jose', 'locked', 'renée', '张伟'];
const PAGE = { offset: 0, limit: 500 };

const codeOf = async (client, username, password) =>
  (await client.graphql(`mutation { signIn(username: "${username}", password: "${password}") { userId } }`)).code;

const userOf = async (client) => (await client.graphql('{ me { userId } }')).data?.me?.userId ?? null;

const can = async (client, permission, on, userId?) =>
  (
    await client.data('query($p: String!, $on: Scope!, $u: ID) { can(permission: $p, on: $on, userId: $u) }', {
      p: permission,
      on,
      u: userId,
    })
  ).can;

const idsOf = (page) => page.items.map(({ userId }) => userId);

/** The parts of records that may gain fields too. A scope, for one, may not. */
const GROWING_PARTS = ['areas', 'client', 'secrets', 'links', 'factors', 'authenticator', 'passkeys', 'outcome'];

function trimmed(found, model) {
  if (!found || !model) return found;
  if (Array.isArray(found)) return found.map((item, i) => trimmed(item, model[i]));
  const fieldOf = (key) => (GROWING_PARTS.includes(key) ? trimmed(found[key], model[key]) : found[key]);
  return Object.fromEntries(Object.keys(model).map((key) => [key, fieldOf(key)]));
}

/** A later release may add kinds of record, and fields to a record. Those that were released are compared whole. */
export const releasedFieldsOf = (records, expected) =>
  Object.fromEntries(Object.keys(expected).map((kind) => [kind, trimmed(records[kind], expected[kind])]));

/** Opens the store with no server, so that nothing is swept or written. */
export async function openPorts(store) {
  const core = await openCore({ settings: readSettings({ ...SETTINGS, store }) });
  atEnd(core.close);
  return core.deps;
}

/** A server on the store, at the moment at which the store was pinned. */
async function serve(store, now) {
  const clock = Object.assign(new TestClock(), { time: now });
  const server = await ownServer({ ...SETTINGS, store, profiles: PROFILES, overrides: { Clock: clock } });
  return {
    clock,
    client: server.client,
    signIn: (username, password = PASSWORDS.others) => server.client().signIn(username, password),
    byToken: (secret) => server.client({ authorization: `Bearer ${secret}` }),
    withCookies: (cookies) => Object.assign(server.client(), { cookies: new Map(cookies) }),
  };
}

/** `copy` gives the URL of a new copy of the data. */
export function testLastingRecords(copy, { now, credentials: { tokens }, records }) {
  const open = async () => serve(await copy(), now);
  const asAdmin = async (server) => server.signIn('apollo', PASSWORDS.apollo);

  test('every record is as the release read it, also when the store is opened a second time', async () => {
    const store = await copy();
    await openPorts(store);
    const found = await readRecords(await openPorts(store), records, now);
    found.audit = found.audit.filter(({ kind }) => !['data.backed_up', 'data.restored'].includes(kind));
    expect(releasedFieldsOf(found, records)).toEqual(records);
  });

  test('every record is found by each of its keys', async () => {
    const deps = await openPorts(await copy());
    for (const user of records.users) {
      expect(await deps.users.findByUserId(user.userId.toUpperCase())).toMatchObject(user);
      if (user.subjectId) expect(await deps.users.findBySubject(user.source, user.subjectId)).toMatchObject(user);
      for (const { uid } of user.groups)
        expect(idsOf(await deps.memberships.members(uid, PAGE))).toContain(user.userId);
    }
    for (const [port, list] of [
      ['groups', records.groups],
      ['services', records.services],
    ]) {
      for (const record of list) {
        expect(await deps[port].findByName(record.name.toUpperCase())).toMatchObject(record);
        expect((await deps[port].search(record.name.slice(1).toUpperCase(), PAGE)).items).toMatchObject([record]);
      }
    }
    for (const resource of records.resources) {
      const { items } = await deps.resources.search('app', resource.value.toUpperCase(), PAGE);
      expect(items).toMatchObject([resource]);
    }
    for (const grant of records.grants) {
      const key = `${grant.subject.kind}:${grant.subject.uid}`;
      expect(await deps.grants.findExact(key, grant.role, grant.scope)).toMatchObject(grant);
      expect((await deps.grants.findCovering(grant.scope, now)).map(({ id }) => id)).toContain(grant.id);
    }
    for (const { id, owner } of records.tokens) {
      const owned = await deps.tokens.listByOwner(`${owner.kind}:${owner.uid}`);
      expect(owned.map((token) => token.id)).toContain(id);
    }
    for (const { id, actor, target, kind, at } of records.audit) {
      const filter = { actor: actor?.toUpperCase(), target: target?.toUpperCase(), kind, from: at, to: at + 1 };
      expect((await deps.audit.search(filter, PAGE)).items.map((entry) => entry.id)).toContain(id);
    }
  });

  test('the old audit entries are found by the person or the service that they concern', async () => {
    const admin = await asAdmin(await open());
    const about = async (name) =>
      (await admin.data(`{ audit(about: "${name}", limit: 500) { items { kind target earlierNamesakes } } }`)).audit
        .items;
    const entry = (kind, target) => ({ kind, target, earlierNamesakes: [] });
    expect(await about('JOSE')).toEqual(
      expect.arrayContaining([
        entry('user.created', 'jose'),
        entry('group.members_added', 'Ops'),
        entry('group.members_added', 'Équipe 支付'),
      ]),
    );
    expect(await about('ann')).toContainEqual(entry('group.created', 'Ops'));
    expect(await about('service:deploy-bot')).toContainEqual(entry('service.created', 'Deploy-Bot'));
    expect([await about('Ops'), await about('Deploy-Bot')]).toEqual([[], []]);
  });

  const historyBegins = records.history ? 'goes on through' : 'begins at';
  test(`the old audit entries are found by app and role, and history ${historyBegins} the upgrade`, async () => {
    const server = await open();
    const admin = await asAdmin(server);
    const { audit } = await admin.data('{ audit(within: { app: "pay.core" }, role: "Master") { items { id } } }');
    const isAbout = (it) => it?.scope?.app === 'pay.core' && it.role === 'Master';
    const expected = records.audit.filter(({ before, after }) => isAbout(before) || isAbout(after));
    expect(expected.length).toBeGreaterThan(0);
    expect(audit.items.map(({ id }) => id).sort()).toEqual(expected.map(({ id }) => id).sort());

    server.clock.advance(1);
    await admin.data('mutation { deleteUser(userId: "Ann") }');
    const query =
      'query($at: DateTime) { can(userId: "Ann", permission: "AssignRole", on: { app: "pay.core" }, at: $at) }';
    const at = (time) => admin.graphql(query, { at: new Date(time).toISOString() });
    const before = await at(now - 1);
    expect([before.code ?? before.data, (await at(now)).data, (await at(now + 1)).data]).toEqual([
      records.history ? { can: true } : 'BAD_USER_INPUT',
      { can: true },
      { can: false },
    ]);
  });

  test('the old passwords open their accounts, but not the disabled one', async () => {
    const server = await open();
    expect(await userOf(await server.signIn('ann'))).toBe('Ann');
    expect(await userOf(await server.signIn('张伟', PASSWORDS.张伟))).toBe('张伟');
    expect(await userOf(server.client({ authorization: basic('jose', PASSWORDS.others) }))).toBe('jose');
    expect(await codeOf(server.client(), 'ann', PASSWORDS.apollo)).toBe('UNAUTHENTICATED');
    expect(await codeOf(server.client(), 'off', PASSWORDS.others)).toBe('UNAUTHENTICATED');
  });

  test('the old tokens carry their old rights until they expire', async () => {
    const server = await open();
    const rightsOf = async (secret) => [
      await can(server.byToken(secret), 'ViewConfig', { app: 'pay.core' }),
      await can(server.byToken(secret), 'AssignRole', { app: 'pay.core' }),
      await can(server.byToken(secret), 'ViewConfig', { app: 'everyone-lasting' }),
      await can(server.byToken(secret), 'ViewConfig', { app: 'service-lasting' }),
    ];
    expect(await rightsOf(tokens.personal)).toEqual([true, true, true, false]);
    expect(await rightsOf(tokens.narrowed)).toEqual([true, false, false, false]);
    expect(await rightsOf(tokens.service)).toEqual([false, false, false, true]);
    server.clock.advance(31 * DAY_MS);
    await expect(rightsOf(tokens.service)).rejects.toThrow('UNAUTHENTICATED');
    expect(await userOf(server.byToken(tokens.personal))).toBe('Ann');
  });

  test('each kind of holder has its grants, and loses those that expire', async () => {
    const server = await open();
    const held = {
      Ann: ['everyone'],
      jose: ['user', 'group', 'everyone'],
      renée: ['everyone', 'outside'],
      off: [],
      'service:Deploy-Bot': ['service'],
    };
    const viewable = async (lifetime) => {
      const admin = await asAdmin(server);
      const found = {};
      for (const userId of Object.keys(held)) {
        found[userId] = [];
        for (const kind of ['user', 'group', 'everyone', 'outside', 'service']) {
          if (await can(admin, 'ViewConfig', { app: `${kind}-${lifetime}` }, userId)) found[userId].push(kind);
        }
      }
      return found;
    };
    expect(await viewable('expiring')).toEqual(held);
    server.clock.advance(2 * DAY_MS);
    expect(Object.values(await viewable('expiring')).flat()).toEqual([]);
    expect(await viewable('lasting')).toEqual(held);
  });

  test('a grant that names no app applies in any, and "who can" expands groups', async () => {
    const admin = await asAdmin(await open());
    const on = { app: 'any', env: 'FAT', namespace: '$配置.yml' };
    expect(await can(admin, 'ReleaseNamespace', on, '张伟')).toBe(true);
    expect(await can(admin, 'ReleaseNamespace', { ...on, env: 'PRO' }, '张伟')).toBe(false);
    const whoCan = async (app) => {
      const data = await admin.data(
        `{ whoCan(permission: "ViewConfig", on: { app: "${app}" }) { items { user { userId } } } }`,
      );
      return data.whoCan.items.map(({ user }) => user.userId);
    };
    expect(await whoCan('group-lasting')).toEqual(['apollo', 'jose', '张伟']);
    expect(await whoCan('outside-lasting')).toEqual(['apollo', 'renée']);
  });

  test('search finds the old users by a part of their id, name or email', async () => {
    const admin = await asAdmin(await open());
    const search = async (keyword, includeDisabled = false) => {
      const query = `{ searchUsers(keyword: "${keyword}", includeDisabled: ${includeDisabled}, limit: 100) { items { userId } } }`;
      return idsOf((await admin.data(query)).searchUsers);
    };
    const laterUsers = records.users.filter(({ userId, enabled }) => enabled && !FIRST_USERS.includes(userId));
    const expected = {
      '': [...FIRST_USERS, ...idsOf({ items: laterUsers })].sort((a, b) =>
        a.toLowerCase() < b.toLowerCase() ? -1 : 1,
      ),
      ANN: ['Ann'],
      'n.lee@EXAMPLE': ['Ann'],
      伟: ['张伟'],
      研发: ['张伟'],
      ÑÚÑ: ['jose'],
      'e mül': ['renée'],
      nobody: [],
    };
    for (const [keyword, userIds] of Object.entries(expected))
      expect([keyword, await search(keyword)]).toEqual([keyword, userIds]);
    expect(await search('ann', true)).toEqual(['Ann', 'off']);
  });

  test('old names are still taken, and an interrupted registration can be finished', async () => {
    const server = await open();
    const admin = await asAdmin(server);
    for (const field of [
      `createOrUpdateUser(isCreate: true, input: { username: "ANN", password: "${PASSWORDS.others}" })`,
      'createGroup(name: "OPS")',
      'createService(name: "deploy-bot")',
      'registerResource(scope: { app: "pay.core" })',
    ]) {
      expect([field, (await admin.graphql(`mutation { ${field} { __typename } }`)).code]).toEqual([field, 'CONFLICT']);
    }
    server.clock.advance(DAY_MS);
    const jose = await server.signIn('jose');
    expect(await can(jose, 'AssignRole', { app: 'Half-Made' })).toBe(false);
    await jose.data('mutation { registerResource(scope: { app: "Half-Made" }) { __typename } }');
    expect(await can(jose, 'AssignRole', { app: 'Half-Made' })).toBe(true);
  });
}

/** What a store holds and a backup does not. */
export function testPassingRecords(copy, { now, credentials: { sessions, flows } }) {
  const open = async () => serve(await copy(), now);

  test('the old sessions are open until they expire', async () => {
    const server = await open();
    const users = () =>
      Promise.all([sessions.local, sessions.outside].map((cookies) => userOf(server.withCookies(cookies))));
    expect(await users()).toEqual(['Ann', 'renée']);
    server.clock.advance(DAY_MS);
    expect(await users()).toEqual([null, null]);
  });

  test('the provider gets its data back when an old session signs out', async () => {
    const response = await (await open()).withCookies(sessions.outside).request('/logout');
    expect(decodeURIComponent(response.headers.get('location'))).toContain('{"idToken":"令牌"}');
  });

  test('the provider can end an old session by its own id for it', async () => {
    const server = await open();
    expect(await userOf(server.withCookies(sessions.outside))).toBe('renée');
    expect((await server.client().request('/signin/staff/callback', { form: { sid: 'sid-1' } })).status).toBe(200);
    expect(await userOf(server.withCookies(sessions.outside))).toBeNull();
  });

  test('a sign-in that was under way can be finished, and one that was finished can not be replayed', async () => {
    const server = await open();
    const comeBack = async ({ cookies, callback }) => {
      const browser = server.withCookies(cookies);
      await browser.request(callback);
      return userOf(browser);
    };
    expect([await comeBack(flows.unfinished), await comeBack(flows.finished)]).toEqual(['renée', null]);
  });

  test('a lock-out lasts to the end of its window', async () => {
    const server = await open();
    expect(await codeOf(server.client(), 'locked', PASSWORDS.others)).toBe('RATE_LIMITED');
    server.clock.advance(DAY_MS);
    expect(await userOf(await server.signIn('locked'))).toBe('locked');
  });
}
