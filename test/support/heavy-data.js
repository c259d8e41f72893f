// People and grants that make a request costly, written through a store's ports.
import { hash } from 'node:crypto';
import { range } from './range.js';

export const secretOf = (userId) => hash('sha256', `heavy ${userId}`, 'base64url');

/** Who sends the requests: nobody, a plain user, the user with the most grants, a user manager, and a super admin. */
export const CALLERS = [null, 'plain', 'holder', 'manager', 'boss'];

const SCOPES = [
  {},
  { app: 'big' },
  { app: 'crowded' },
  { env: 'DEV' },
  { app: 'big', env: 'DEV', cluster: 'c', namespace: 'n1' },
];
const USERS = ['holder', 'colleague', 'crowd1'];
const GROUPS = ['everyone', 'circle0'];

/** The values that lead to this data, by the name of the argument. */
export const KNOWN = {
  prefix: 'crowd',
  ...{ userId: USERS, userIds: USERS, user: USERS, username: USERS, owner: USERS, manager: USERS },
  ...{ on: SCOPES, within: SCOPES, scope: [{ app: 'big' }], group: GROUPS, name: GROUPS },
  keyword: ['', 'crowd', 'example.comuser', 'zzz'],
  permission: ['ViewConfig', 'ReleaseNamespace'],
  permissions: ['ViewConfig'],
  role: ['Viewer', 'ManageUsers'],
  password: ['a lantern in the yard'],
  kind: ['user.created', 'data.restored'],
  actor: ['boss'],
  target: ['colleague'],
  offset: [0, 0, 99_000, 10_000_000],
  limit: [1, 500, 500],
  ...Object.fromEntries(['from', 'to', 'expiresAt'].map((name) => [name, ['2099-01-01T00:00:00Z']])),
};

/**
 * At `scale` 10: `colleague` is in 1,000 groups, `holder` and `manager` have 5,000 grants in the app `big`, and each of
 * 1,000 people is in 100 groups and has 60 grants, one of them in the app `crowded`.
 */
export async function seedHeavyData(store, scale) {
  const now = Date.now();
  let ids = 0;
  const id = () => `heavy-${String(ids++).padStart(8, '0')}`;
  const circles = range(100 * scale, (i) => ({ uid: id(), name: `circle${i}` }));
  const account = (userId, fields) => ({
    ...{
      uid: id(),
      userId,
      name: null,
      email: null,
      enabled: true,
      source: 'local',
      subjectId: null,
      passwordHash: null,
    },
    ...{ authorities: ['ROLE_user'], groups: [], outsideGroups: [], checkedAt: null },
    ...{ sessionEpoch: 0, sparedSessionId: null, createdAt: now, version: 0, ...fields },
  });
  const [plain, holder, manager] = ['plain', 'holder', 'manager'].map((userId) => account(userId));
  const boss = account('boss', { authorities: ['ROLE_super_admin', 'ROLE_user'] });
  const crowd = range(1000, (i) => account(`crowd${i}`, { groups: circles.slice(0, 10 * scale) }));
  await store.groups.insert(circles.map((circle) => ({ ...circle, manager: null, createdAt: now })));
  await store.users.insert([plain, holder, manager, boss, account('colleague', { groups: circles }), ...crowd]);

  const grant = ({ uid, userId }, role, scope, expiresAt = null) => ({
    ...{ id: id(), subject: { kind: 'user', uid, name: userId }, role, scope, expiresAt },
    ...{ createdAt: now, createdBy: 'boss' },
  });
  const inBig = (person) =>
    range(500 * scale, (i) => grant(person, 'ReleaseNamespace', { app: 'big', namespace: `n${i}` }));
  const elsewhere = (person) => range(6 * scale, (i) => grant(person, 'Viewer', { app: i ? `other${i}` : 'crowded' }));
  await store.grants.insert([
    grant(manager, 'ManageUsers', {}),
    // The oldest grant does not last, so each of the others has to be found.
    grant(manager, 'ReleaseNamespace', { app: 'big' }, now + 86_400_000),
    ...[holder, manager].flatMap(inBig),
    ...crowd.flatMap(elsewhere),
  ]);

  const groups = circles.map(({ name }) => name);
  const entry = { at: now, kind: 'user.updated', actor: 'boss', via: 'session', address: '', targetType: 'user' };
  const change = { target: 'colleague', before: { groups }, after: { groups }, confirmed: true };
  await store.audit.insert(range(500, () => ({ id: id(), ...entry, ...change })));

  for (const { uid, userId } of [plain, holder, manager, boss]) {
    await store.sessions.insert({
      ...{ id: id(), secretHash: hash('sha256', secretOf(userId)), userUid: uid, epoch: 0, source: 'local' },
      ...{ sourceSessionId: null, sourceData: null, address: '', userAgent: '' },
      ...{ createdAt: now, lastSeenAt: now, expiresAt: now + 86_400_000 },
    });
  }
}

/** A request's own cookie or token, which may be the extreme part of it, wins. */
export function sentBy(caller, request) {
  const cookie = caller &&
    !/^(\w+ \/(user\/)?logout|signOut)$/.test(request.name) && { cookie: `SESSION=${secretOf(caller)}` };
  return { ...request, headers: { ...cookie, ...request.headers } };
}
