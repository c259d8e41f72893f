// Fills a store through its ports. Stores are cached, and each run works on a copy.

import { hash } from 'node:crypto';
import { copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hashSync } from 'bcryptjs';
import { MIGRATIONS as MONGO_MIGRATIONS } from '../../dist/adapters/stores/mongodb/migrations.js';
import { openMongoStore } from '../../dist/adapters/stores/mongodb/mongodb-store.js';
import { MIGRATIONS } from '../../dist/adapters/stores/sqlite/migrations.js';
import { openSqliteStore } from '../../dist/adapters/stores/sqlite/sqlite-store.js';
import { nodeSecrets } from '../../dist/adapters/system/node-secrets.js';
import { groupSubject, userSubject } from '../../dist/domain/subject.js';
import { newAccount } from '../../dist/domain/users/account.js';
import * as data from './dataset.js';
import { startMongod } from './mongod.js';

export const CACHE = join(import.meta.dirname, '.cache');

const BATCH = 2000;
const DAY_MS = 86_400_000;
const { newId, digest } = nodeSecrets;

const grantTo = (subject, grant) => ({
  id: newId(),
  subject,
  ...grant,
  expiresAt: null,
  createdAt: Date.now(),
  createdBy: 'apollo',
});

async function seedPeople(store, size) {
  const createdAt = Date.now();
  const passwordHash = hashSync(data.PASSWORD, 10);
  const groups = data.range(data.groupCount(size), (i) => ({
    uid: newId(),
    name: `team-${i}`,
    manager: null,
    createdAt,
  }));
  await store.groups.insert(groups);
  await store.grants.insert(groups.map((group, i) => grantTo(groupSubject(group), data.groupGrantOf(i))));
  for (let first = 0; first < size.users; first += BATCH) {
    const accounts = data.range(Math.min(BATCH, size.users - first), (i) => {
      const userId = data.userIdOf(first + i);
      const own = data.groupsOf(size, first + i).map((group) => groups[group]);
      const profile = { name: data.nameOf(size, first + i), email: `${userId}@example.com` };
      return newAccount({ uid: newId(), userId, ...profile, passwordHash, groups: own, createdAt });
    });
    await store.users.insert(accounts);
    // Role by role, so that one user's grants do not lie side by side in the file.
    const grants = data.range(data.GRANTS_PER_USER, (nth) =>
      accounts.map((account, i) => grantTo(userSubject(account), data.grantOf(size, first + i, nth))),
    );
    await store.grants.insert(grants.flat());
  }
}

/** Sessions and tokens expire, so they are no part of the cached file. */
async function seedCredentials(store, size) {
  const now = Date.now();
  const times = { createdAt: now, expiresAt: now + DAY_MS };
  const inserts = data.signedInUsers(size).map(async (user) => {
    const account = await store.users.findByUserId(data.userIdOf(user));
    const browser = { address: '127.0.0.1', userAgent: 'Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0' };
    const origin = { source: 'local', sourceSessionId: null, sourceData: null, ...browser };
    const session = { id: newId(), secretHash: digest(data.sessionSecretOf(user)), userUid: account.uid, epoch: 0 };
    const token = { id: newId(), secretHash: digest(data.tokenOf(user)), owner: userSubject(account), name: 'script' };
    await Promise.all([
      store.sessions.insert({ ...session, ...origin, ...times, lastSeenAt: now }),
      store.tokens.insert([
        { ...token, hint: 'none', narrowing: null, needsRotation: false, ...times, lastUsedAt: now },
      ]),
    ]);
  });
  await Promise.all(inserts);
}

async function fill(opening, size, seed) {
  const store = await opening;
  await seed(store, size).finally(() => store.close());
}

/** The cached file or folder of a seeded store, which `make` writes if the data or the store's format has changed. */
async function cached(name, size, format, make) {
  const sources = ['dataset.js', 'seed.js'].map((file) => readFileSync(join(import.meta.dirname, file)));
  const path = join(CACHE, `${name}-${hash('sha256', [format, ...sources].join()).slice(0, 12)}`);
  if (!existsSync(path)) {
    console.error(`Seeding ${size.users} users, once, in ${path}`);
    const draft = join(CACHE, 'draft');
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { recursive: true });
    await make(draft);
    renameSync(draft, path);
  }
  return path;
}

/** Returns the store's URL. */
export async function seededStore(size, folder) {
  const open = (path) => openSqliteStore(path, { isBulk: true });
  const seeded = await cached(size.name, size, MIGRATIONS, (draft) =>
    fill(open(join(draft, 'store.db')), size, seedPeople),
  );
  const path = join(mkdtempSync(join(folder, `${size.name}-`)), 'store.db');
  copyFileSync(join(seeded, 'store.db'), path);
  await fill(open(path), size, seedCredentials);
  return `sqlite:${path}`;
}

/** Returns a running `mongod`, with the store's `url`. */
export async function seededMongo(size, folder) {
  const open = ({ url }) => openMongoStore(url, { timeoutMs: 60_000 });
  const seeded = await cached(`${size.name}-mongodb`, size, MONGO_MIGRATIONS.length, async (draft) => {
    const mongod = await startMongod(draft);
    await fill(open(mongod), size, seedPeople).finally(mongod.stop);
  });
  const path = mkdtempSync(join(folder, 'mongodb-'));
  cpSync(seeded, path, { recursive: true });
  const mongod = await startMongod(path);
  await fill(open(mongod), size, seedCredentials);
  return mongod;
}
