import { type Db, MongoClient, ReadConcern } from 'mongodb';
import { badInput } from '../../../domain/errors.ts';
import { type Reach, reachWithin } from './errors.ts';

const DEFAULT_DATABASE = 'gatehouse';
// One "@" at most, and before the path: otherwise the driver could take part of a password for a host, and report it.
const URL_PARTS =
  /^mongodb(?:\+srv)?:\/\/(?:[^:@/?]*(?::(?<password>[^@/?]*))?@)?[^@/?]+(?:\/(?<database>[^@?]*))?(?:\?[^@]*)?$/;
const URL_ADVICE =
  'Write it as mongodb://user:password@host/database, and percent-encode any of @ : / ? # % in the password.';

export interface Link {
  readonly client: MongoClient;
  readonly db: Db;
  readonly reach: Reach;
}

/** The error's message without the URL or its password. The driver quotes a URL that it cannot read. */
export function safeReason(error: unknown, url: string): string {
  const password = URL_PARTS.exec(url)?.groups?.password;
  const reason = (error instanceof Error ? error.message : String(error)).replaceAll(url, 'the URL');
  return (password ? reason.replaceAll(password, '***') : reason).replace(/\.?$/, '.');
}

/** Does not connect yet. Options in the URL cannot weaken the guarantees of `Store`. */
export function linkTo(url: string, timeoutMs: number): Link {
  const parts = URL_PARTS.exec(url)?.groups;
  if (!parts) throw badInput(`The MongoDB URL is not valid. ${URL_ADVICE}`);
  try {
    const client = new MongoClient(url, {
      // These free the connections and queues of a call that `reach` has given up on.
      socketTimeoutMS: timeoutMs,
      waitQueueTimeoutMS: timeoutMs,
      serverSelectionTimeoutMS: timeoutMs,
      connectTimeoutMS: timeoutMs,
    });
    const db = client.db(parts.database ? undefined : DEFAULT_DATABASE, {
      writeConcern: { w: 'majority', journal: true },
      readConcern: new ReadConcern('local'),
      readPreference: 'primary',
    });
    return { client, db, reach: reachWithin(timeoutMs) };
  } catch (error) {
    throw badInput(`The MongoDB URL is not valid: ${safeReason(error, url)} ${URL_ADVICE}`);
  }
}
