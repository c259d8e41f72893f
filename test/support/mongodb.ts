import { randomBytes } from 'node:crypto';
import { MongoClient } from 'mongodb';
import {
  findProgram,
  freePort,
  type Stoppable,
  startServer,
  startStoppable,
  tempFolder,
  VENV_BIN,
} from './processes.ts';

export interface Mongo {
  /** The URL of a database; with no name, of a new and empty one. */
  url(database?: string): string;
  /** Also deletes the data. */
  stop(): Promise<void>;
}

export interface OwnMongo extends Mongo, Stoppable {
  readonly port: number;
}

const freshName = (): string => `gatehouse_test_${randomBytes(6).toString('hex')}`;

function commandFor(port: number, folder: string): [string, string[]] {
  const mongod = findProgram('mongod');
  if (mongod) return [mongod, ['--bind_ip', '127.0.0.1', '--port', `${port}`, '--dbpath', folder, '--nounixsocket']];
  const secantus = findProgram('secantusd-py', [VENV_BIN]);
  if (!secantus) throw new Error('There is no MongoDB server to test on. Run .ci/install-servers.');
  const options = ['--standalone', '--cache-size', '128M', '--log-level', 'WARNING'];
  return [secantus, ['--host', '127.0.0.1', '--port', `${port}`, '--storage-path', folder, ...options]];
}

/** A `mongod` on PATH, else SecantusDB. Tests of faults use it, since they cannot stop the server of TEST_MONGODB_URL. */
export async function startOwnMongo(): Promise<OwnMongo> {
  const port = await freePort();
  const folder = await tempFolder();
  const server = await startStoppable(folder, () => startServer(...commandFor(port, folder.path), port));
  return { ...server, port, url: (database = freshName()) => `mongodb://127.0.0.1:${port}/${database}` };
}

function runningAt(serverUrl: string): Mongo {
  const created: string[] = [];
  const newDatabase = () => {
    const name = freshName();
    created.push(name);
    return name;
  };
  return {
    url: (database = newDatabase()) => serverUrl.replace(/^([^/]+\/\/[^/?]+)[^?]*/, `$1/${database}`),
    // Only the databases that it named itself: any other may be somebody's data.
    async stop() {
      const client = new MongoClient(serverUrl);
      try {
        for (const name of created) await client.db(name).dropDatabase();
      } finally {
        await client.close();
      }
    },
  };
}

/** The server of TEST_MONGODB_URL if that is set, else one of its own. */
export async function startMongo(): Promise<Mongo> {
  const url = process.env.TEST_MONGODB_URL;
  return url ? runningAt(url) : startOwnMongo();
}
