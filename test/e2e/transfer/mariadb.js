// A MariaDB or MySQL server of one's own, and the tables of an Apollo portal. Plain JavaScript, as the benchmark uses it too.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { createConnection } from 'mysql2/promise';

const HOST = '127.0.0.1';
const START_MS = 120_000;
export const MYSQL_BIN = fileURLToPath(new URL('../../../.servers/mysql/bin', import.meta.url));
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

async function freePort() {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

async function connectWhenUp(port, server) {
  for (const deadline = Date.now() + START_MS; ; await sleep(100)) {
    try {
      return await createConnection({ host: HOST, port, user: 'root', multipleStatements: true });
    } catch (error) {
      if (server.exitCode !== null || Date.now() > deadline) throw error;
    }
  }
}

/** `sql` runs statements as root, and `url` names a database for the import. */
async function startDatabase([installer, ...setup], program, options) {
  const folder = await mkdtemp(join(tmpdir(), 'gatehouse-database-'));
  const common = ['--no-defaults', `--datadir=${folder}`, `--user=${userInfo().username}`];
  const [port, socket] = [await freePort(), join(folder, 'socket')];
  let server;
  let root;
  const start = async (more = []) => {
    const address = [`--bind-address=${HOST}`, `--port=${port}`, `--socket=${socket}`];
    server = spawn(program, [...common, ...address, ...options, ...more], { env, stdio: 'ignore' });
    root = await connectWhenUp(port, server);
  };
  const halt = async () => {
    root?.destroy();
    if (server?.kill('SIGKILL')) await once(server, 'exit');
  };
  const stop = async () => {
    await halt();
    await rm(folder, { recursive: true, force: true });
  };
  try {
    await promisify(execFile)(installer, [...common, ...setup], { env });
    await start();
    return {
      sql: async (statements, values) => (await root.query(statements, values))[0],
      url: (database, user = 'root') => `mysql://${user}@${HOST}:${port}/${database}`,
      folder,
      port,
      socket,
      halt,
      start,
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

export const startMariaDb = (options = []) =>
  startDatabase(
    ['mariadb-install-db', '--auth-root-authentication-method=normal', '--skip-test-db'],
    'mariadbd',
    options,
  );

/** With its default sign-in, and the certificates and keys that it makes for itself. */
export const startMysql = () =>
  startDatabase([`${MYSQL_BIN}/mysqld`, '--initialize-insecure'], `${MYSQL_BIN}/mysqld`, ['--mysqlx=OFF']);

/** The columns that the import and the sync use, as Apollo 1, 2 or 3 has them, with Apollo's indexes on them. */
export function apolloTables(major) {
  const text = (name, length = 64) => `${name} varchar(${length}) NOT NULL DEFAULT 'default'`;
  const since = (version, ...parts) => (major >= version ? parts : []);
  const common = [
    "IsDeleted bit(1) NOT NULL DEFAULT b'0'",
    ...since(2, 'DeletedAt bigint NOT NULL DEFAULT 0'),
    text('DataChange_CreatedBy', 32),
    'DataChange_CreatedTime timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP',
    "DataChange_LastModifiedBy varchar(32) DEFAULT ''",
    'DataChange_LastTime timestamp NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP',
  ];
  const expires = "Expires datetime NOT NULL DEFAULT '2099-01-01 00:00:00'";
  const rateLimit = 'RateLimit int NOT NULL DEFAULT 0';
  const tables = {
    Users: [
      text('Username'),
      text('Password', 512),
      text('Email'),
      'Enabled tinyint',
      ...since(2, text('UserDisplayName', 512), 'UNIQUE KEY (Username)'),
    ],
    Authorities: [text('Username'), text('Authority', 50)],
    App: [text('AppId'), text('OwnerName', 500), ...common],
    AppNamespace: [text('AppId'), text('Name', 32), "IsPublic bit(1) NOT NULL DEFAULT b'0'", ...common],
    Role: [text('RoleName', 256), ...common],
    Permission: [text('PermissionType', 32), text('TargetId', 256), ...common],
    RolePermission: ['RoleId int unsigned', 'PermissionId int unsigned', ...common, 'KEY (RoleId)'],
    UserRole: ['UserId varchar(128)', 'RoleId int unsigned', ...common, 'KEY (RoleId)', 'KEY (UserId, RoleId)'],
    Consumer: [text('AppId'), text('Name', 500), ...common],
    ConsumerToken: ['ConsumerId int unsigned', text('Token', 128), expires, ...since(2, rateLimit), ...common],
    ConsumerRole: ['ConsumerId int unsigned', 'RoleId int unsigned', ...common],
    ServerConfig: [text('`Key`'), text('Value', 2048), ...common],
    ...(major >= 3 && {
      UserToken: [
        text('UserId'),
        text('Name', 128),
        text('TokenHash', 128),
        'Scopes varchar(4096)',
        'RevokedAt datetime',
        rateLimit,
        expires,
        ...common,
      ],
    }),
  };
  return Object.entries(tables)
    .map(([name, columns]) => `CREATE TABLE \`${name}\` (Id int unsigned AUTO_INCREMENT PRIMARY KEY, ${columns});`)
    .join('\n');
}
