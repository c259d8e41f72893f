import { type Connection, createConnection } from 'mysql2';
import { type GatehouseError, unavailable } from '../../../domain/errors.ts';
import { adviceOn, optionsOf, socketTo } from './mysql-options.ts';

const BATCH = 1000;

const SESSION = [
  "SET time_zone = '+00:00', group_concat_max_len = 16777216, net_write_timeout = 600",
  'SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ',
];
/** Its name may have 64 characters, and holds for the whole server. */
const LOCK = "CONCAT('gatehouse-sync-', MD5(LOWER(DATABASE())))";
const LOCK_WAIT_SECONDS = 90;
/** A server that has gone silent must not hold a watch for ever. */
const SILENCE_MS = 120_000;

/** A view of a MySQL or MariaDB database at one moment, which lasts until the first write. */
export class MysqlSnapshot {
  private hasWritten = false;
  private loss: Error | undefined;

  private constructor(
    private readonly connection: Connection,
    /** For messages: with no user and no password. */
    readonly place: string,
  ) {
    // A connection that is lost while idle fails the next query, which is where it is reported.
    connection.on('error', (error) => {
      this.loss = error;
    });
  }

  static async open(url: string, password: string | undefined, isLocking = false): Promise<MysqlSnapshot> {
    const options = optionsOf(url, password);
    const connection = createConnection({ ...options, stream: socketTo(options) });
    const snapshot = new MysqlSnapshot(
      connection,
      `${options.socketPath ?? `${options.host}:${options.port}`}/${options.database}`,
    );
    try {
      for (const sql of SESSION) await snapshot.all(sql);
      if (isLocking) await snapshot.lock();
      await snapshot.all('START TRANSACTION READ ONLY, WITH CONSISTENT SNAPSHOT');
      return snapshot;
    } catch (error) {
      snapshot.close();
      throw error;
    }
  }

  async all<Row>(sql: string): Promise<Row[]> {
    try {
      return (await this.connection.promise().query({ sql, timeout: SILENCE_MS }))[0] as Row[];
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** Each is a transaction of its own. */
  async write(sql: string): Promise<void> {
    for (const step of this.hasWritten ? [] : ['COMMIT', 'SET autocommit = 1']) await this.all(step);
    this.hasWritten = true;
    await this.all(sql);
  }

  /** As `write`, but false where a privilege is missing. */
  async mayWrite(sql: string): Promise<boolean> {
    try {
      await this.write(sql);
      return true;
    } catch (error) {
      if (/^ER_(TABLE|COLUMN)ACCESS_DENIED/.test(((error as Error).cause as NodeJS.ErrnoException)?.code ?? ''))
        return false;
      throw error;
    }
  }

  /** The server sends rows only as fast as they are taken. */
  async *batches<Row>(sql: string, size = BATCH): AsyncIterable<Row[]> {
    const rows = this.connection.query(sql).stream({ highWaterMark: BATCH });
    if (this.loss) throw this.explained(this.loss);
    // The driver tells the connection, and not the stream, when the server goes away.
    const fail = (error: Error): void => void rows.destroy(error);
    this.connection.on('error', fail);
    const watchSilence = () => setTimeout(() => fail(new Error('it has gone silent')), SILENCE_MS);
    let silence = watchSilence();
    try {
      let batch: Row[] = [];
      for await (const row of rows) {
        if (batch.push(row) < size) continue;
        clearTimeout(silence);
        yield batch;
        silence = watchSilence();
        batch = [];
      }
      clearTimeout(silence);
      if (batch.length > 0) yield batch;
    } catch (error) {
      throw this.explained(error);
    } finally {
      clearTimeout(silence);
      this.connection.off('error', fail);
    }
  }

  close(): void {
    this.connection.destroy();
  }

  /** The lock needs no privilege, and ends with the connection, which the server drops if its client has gone silent. */
  private async lock(): Promise<void> {
    await this.all('SET wait_timeout = 600');
    const [answer] = await this.all<{ won: number | null }>(`SELECT GET_LOCK(${LOCK}, ${LOCK_WAIT_SECONDS}) AS won`);
    if (Number(answer?.won) !== 1)
      throw unavailable(`Another sync has had ${this.place} for over ${LOCK_WAIT_SECONDS} seconds.`);
  }

  private explained(error: unknown): GatehouseError {
    const { message, code } = error as NodeJS.ErrnoException;
    const reason = adviceOn(error as Error) ?? (message || code || 'no reason given').replace(/\.$/, '');
    return unavailable(
      `Apollo's database at ${this.place} can not be ${this.hasWritten ? 'written' : 'read'}: ${reason}.`,
      error,
    );
  }
}
