// The benchmark's people and grants, as functions of a number, so that every right answer is known without the store.
import { hash } from 'node:crypto';

export const LARGE = { name: 'large', users: 100_000 };
export const SMALL = { name: 'small', users: 1000 };
export const PASSWORD = 'a lantern in the yard';
export const GRANTS_PER_USER = 10;
/** Every tenth user has a session and a token. */
export const SIGNED_IN_STEP = 10;
/** One user in either store has each of these in their name. */
export const RARE = { latin: 'Zyxomma', chinese: '赟翀' };

const SURNAMES = [...'王李张刘陈杨黄赵吴周'];
const GIVEN = [...'伟芳娜敏静丽强磊军洋勇艳杰'];
const FIRST = ['Anna', 'Ben', 'Carla', 'David', 'Elif', 'Farid', 'Grace'];
const LAST = ['Smith', 'Garcia', 'Novak', 'Okafor', 'Ito', 'Larsen', 'Rossi', 'Khan', 'Dubois', 'Weber', 'Silva'];
const ENVS = ['DEV', 'FAT', 'UAT', 'PRO'];

export const range = (length, create = (i) => i) => Array.from({ length }, (_, i) => create(i));
const pick = (list, n) => list[n % list.length];
/** A fixed pseudo-random number for a label. */
export const draw = (label) => Number.parseInt(hash('sha256', label).slice(0, 8), 16);

export const userIdOf = (user) => `user${String(user).padStart(6, '0')}`;
export const sessionSecretOf = (user) => hash('sha256', `session ${user}`, 'base64url');
export const tokenOf = (user) => `gatehouse_pat_${hash('sha256', `token ${user}`, 'base64url')}`;
export const signedInUsers = (size) => range(size.users / SIGNED_IN_STEP, (i) => i * SIGNED_IN_STEP);
export const groupCount = (size) => size.users / 100;
export const groupsOf = (size, user) => [0, 1].map((i) => (draw(`group ${user}`) + i) % groupCount(size));

export function nameOf(size, user) {
  if (user === size.users - 1) return `Ada ${RARE.latin}`;
  if (user === size.users - 2) return `王${RARE.chinese}`;
  const n = draw(`name ${user}`);
  if (user % 2) return pick(SURNAMES, n) + pick(GIVEN, n >>> 8) + pick(GIVEN, n >>> 16);
  return `${pick(FIRST, n)} ${pick(LAST, n >>> 8)}`;
}

/** A user's apps are numbered on from their first, so the app after their last is one where they hold nothing. */
const appOf = (size, user, nth) => `app-${(draw(`app ${user}`) + nth) % (size.users / 10)}`;

export function grantOf(size, user, nth) {
  const app = appOf(size, user, nth);
  if (nth % 3 === 0) return { role: 'Master', scope: { app } };
  if (nth % 3 === 1) return { role: 'ModifyNamespace', scope: { app, namespace: 'application' } };
  return { role: 'ReleaseNamespace', scope: { app, env: pick(ENVS, nth), namespace: 'application' } };
}

/** Each group holds one grant more, on an app of its own. */
export const groupGrantOf = (group) => ({ role: 'Viewer', scope: { app: `shared-${group}` } });

const PERMISSIONS = { Master: 'CreateCluster', Viewer: 'ViewConfig' };

/** A question on all four dimensions, and its answer. One in ten is denied, and one in ten allowed through a group. */
export function questionOf(size, user, label) {
  const n = draw(`question ${user} ${label}`);
  const kind = n % 10;
  const nth = kind === 0 ? GRANTS_PER_USER + ((n >>> 8) % 80) : (n >>> 8) % GRANTS_PER_USER;
  const { role, scope } = kind === 1 ? groupGrantOf(groupsOf(size, user)[0]) : grantOf(size, user, nth);
  const on = { app: '', env: pick(ENVS, n >>> 4), cluster: `dc-${n % 997}`, namespace: `ns-${n % 101}`, ...scope };
  return { permission: PERMISSIONS[role] ?? role, on, allowed: kind !== 0 };
}
