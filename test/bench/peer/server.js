// Better Auth on SQLite, with the same people and sessions as the large store. Its one argument is the file to create.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { toNodeHandler } from 'better-auth/node';
import { admin } from 'better-auth/plugins';
import Sqlite from 'better-sqlite3';
import { LARGE, nameOf, range, sessionSecretOf, signedInUsers, userIdOf } from '../dataset.js';
import { roleOf, SECRET } from './credentials.js';

const WEEK_MS = 7 * 86_400_000;

function seed(database) {
  const [now, expiry] = [0, WEEK_MS].map((ms) => new Date(Date.now() + ms).toISOString());
  const addUser = database.prepare(
    'INSERT INTO user (id, name, email, emailVerified, role, banned, createdAt, updatedAt) VALUES (?, ?, ?, 1, ?, 0, ?, ?)',
  );
  const addSession = database.prepare(
    'INSERT INTO session (id, token, userId, expiresAt, createdAt, updatedAt) VALUES (?, ?, ?, ?, ?, ?)',
  );
  for (const user of range(LARGE.users)) {
    addUser.run(userIdOf(user), nameOf(LARGE, user), `${userIdOf(user)}@example.com`, roleOf(user), now, now);
  }
  for (const user of signedInUsers(LARGE)) {
    addSession.run(`session${user}`, sessionSecretOf(user), userIdOf(user), expiry, now, now);
  }
}

const server = createServer().listen(0, '127.0.0.1');
await once(server, 'listening');
const database = new Sqlite(process.argv[2]);
database.pragma('journal_mode = WAL');
const options = {
  baseURL: `http://127.0.0.1:${server.address().port}`,
  secret: SECRET,
  database,
  emailAndPassword: { enabled: true },
  session: { cookieCache: { enabled: false } },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  plugins: [admin()],
};
await (await getMigrations(options)).runMigrations();
database.transaction(seed)(database);
server.on('request', toNodeHandler(betterAuth(options)));
console.log(`listening on ${options.baseURL}`);
