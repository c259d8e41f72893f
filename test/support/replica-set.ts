// Three of MongoDB's own servers as a replica set with authentication, on a network that a test can cut.
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MongoClient } from 'mongodb';
import { eventually } from './eventually.ts';
import { startOwnMongo } from './mongodb.ts';
import { Network } from './network.ts';
import { tempFolder } from './processes.ts';

const NAME = 'gate';
const PASSWORD = 'a-password-for-tests';
/** Half of MongoDB's default, so that a test waits less for a new primary. */
const ELECTION_TIMEOUT_MS = 5000;

async function command(port: number, body: object, credentials = `root:${PASSWORD}@`) {
  const options = { directConnection: true, serverSelectionTimeoutMS: 2000, socketTimeoutMS: 20_000 };
  const client = new MongoClient(`mongodb://${credentials}127.0.0.1:${port}`, options);
  return client
    .db('admin')
    .command(body)
    .finally(() => client.close());
}

async function startMember(network: Network, keyFile: string) {
  // Without the last, a member that is told to stop waits 15 seconds for its clients.
  const flags = [
    '--replSet',
    NAME,
    '--keyFile',
    keyFile,
    '--oplogSize',
    '64',
    '--setParameter',
    'shutdownTimeoutMillisForSignaledShutdown=0',
  ];
  const server = await startOwnMongo(flags);
  return {
    ...server,
    host: `127.0.0.1:${await network.attach(server.port, server.pid)}`,
    /** These go round the network, so they also reach a member that is cut off. */
    command: (body) => command(server.port, body),
    hello: () => command(server.port, { hello: 1 }, ''),
    failPoint: (name, mode) => command(server.port, { configureFailPoint: name, mode }),
  };
}

export async function startReplicaSet() {
  const [folder, network] = [await tempFolder(), new Network()];
  const keyFile = join(folder.path, 'key');
  writeFileSync(keyFile, randomBytes(32).toString('base64'), { mode: 0o600 });
  const members = await Promise.all([0, 1, 2].map(() => startMember(network, keyFile)));

  const primaryAmong = (some) =>
    eventually(async () => {
      for (const member of some) if ((await member.hello().catch(() => null))?.isWritablePrimary) return member;
    });
  const set = {
    members,
    network,
    primaryAmong,
    /** Waits until every member is up, follows one primary and has its writes. */
    async healthy() {
      return eventually(async () => {
        const primary = await primaryAmong(members);
        await primary
          .command({ appendOplogNote: 1, data: {}, writeConcern: { w: 3, wtimeout: 2000 } })
          .then((it) => it.writeConcernError && Promise.reject(it));
        const hellos = await Promise.all(members.map((member) => member.hello()));
        return (
          hellos.every((it) => it.primary === primary.host) && {
            primary,
            secondaries: members.filter((it) => it !== primary),
          }
        );
      });
    },
    /** The user `app` may read and write the database `gatehouse`, and `reader` only read it. */
    url: (user = 'app') =>
      `mongodb://${user}:${PASSWORD}@${members.map(({ host }) => host)}/gatehouse?replicaSet=${NAME}&authSource=admin`,
    directUrl: ({ host }) => `mongodb://app:${PASSWORD}@${host}/gatehouse?directConnection=true&authSource=admin`,
    async stop() {
      await Promise.all(members.map((member) => member.stop()));
      network.close();
      await folder.remove();
    },
  };

  try {
    const settings = { electionTimeoutMillis: ELECTION_TIMEOUT_MS, heartbeatIntervalMillis: 500 };
    const config = { _id: NAME, members: members.map(({ host }, _id) => ({ _id, host })), settings };
    await command(members[0].port, { replSetInitiate: config }, '');
    const primary = await primaryAmong(members);
    await command(primary.port, { createUser: 'root', pwd: PASSWORD, roles: ['root'] }, '');
    for (const [createUser, role] of [
      ['app', 'readWrite'],
      ['reader', 'read'],
    ]) {
      await primary.command({ createUser, pwd: PASSWORD, roles: [{ role, db: 'gatehouse' }] });
    }
    await set.healthy();
    return set;
  } catch (error) {
    await set.stop();
    throw error;
  }
}
