import { GatehouseError, unavailable } from '../../../domain/errors.ts';
import type { Declared } from '../../../domain/record-kind.ts';
import { declaredPorts, RECORD_KINDS } from '../../../domain/storage/kinds.ts';
import type { Store } from '../../../domain/storage/store.ts';
import { AUDIT, mongoAudit } from './audit.ts';
import { ensureMentions } from './audit-mentions.ts';
import { mongoAuthorities } from './authorities.ts';
import { Cache } from './cache.ts';
import { CachedRecords } from './cached-records.ts';
import { ChangeLog } from './change-log.ts';
import { Database } from './database.ts';
import { layoutOf, mongoTable } from './declared.ts';
import { FAILURES, mongoFailures } from './failures.ts';
import { FormatMarker } from './format.ts';
import { GrantRecords } from './grant-records.ts';
import { GRANTS, mongoGrants } from './grants.ts';
import { HISTORY, mongoHistory } from './history.ts';
import { ensureIndexes } from './indexes.ts';
import { mongoMemberships } from './memberships.ts';
import type { Progress } from './migrations.ts';
import { GROUPS, mongoGroups, mongoServices, SERVICES } from './named.ts';
import { mongoPortals, PORTALS, PortalRecords } from './portals.ts';
import { mongoTokenFamilies, TOKEN_FAMILIES } from './provider.ts';
import { Records } from './records.ts';
import { mongoRequests, REQUESTS } from './requests.ts';
import { mongoResources, RESOURCES } from './resources.ts';
import { mongoSessions, SESSIONS } from './sessions.ts';
import { sharedQuery } from './shared-query.ts';
import { mongoTokens, TOKENS } from './tokens.ts';
import { safeReason } from './url.ts';
import { mongoUsers, USERS } from './users.ts';

const SCHEMAS = [
  USERS,
  SESSIONS,
  FAILURES,
  GROUPS,
  GRANTS,
  RESOURCES,
  SERVICES,
  TOKENS,
  PORTALS,
  TOKEN_FAMILIES,
  REQUESTS,
  HISTORY,
  AUDIT,
  ...Object.values<Declared<never>>(RECORD_KINDS).map(layoutOf),
];

export interface MongoOptions {
  /** For each call in all: to find a server, connect and get its answer. */
  readonly timeoutMs: number;
  /** Opens the database as it is, and reads from a secondary if there is no primary. */
  readonly isReadOnly?: boolean | undefined;
  readonly progress?: Progress | undefined;
}

async function prepare(
  database: Database,
  marker: FormatMarker,
  { isReadOnly, progress = () => {} }: MongoOptions,
): Promise<void> {
  await database.connect();
  const listed = await database.readLatest(({ readPreference, maxTimeMS }) =>
    database.reads.listCollections({}, { nameOnly: true, readPreference, maxTimeMS }).toArray(),
  );
  const collections = listed.map(({ name }) => name);
  const format = await marker.check(collections, SCHEMAS);
  if (isReadOnly) {
    if (!database.view.hasPrimary)
      progress('MongoDB has no primary. This reads a secondary, which may lack the latest changes.');
    return;
  }
  await (format ? marker.migrate(format, progress) : marker.create());
  await ensureMentions(database, progress);
  await ensureIndexes(database, SCHEMAS, collections, progress);
}

/** The driver's own reason, since nobody has a log to look it up in yet. */
function whyNotOpened(error: unknown, url: string): GatehouseError {
  if (error instanceof GatehouseError && error.cause === undefined) return error;
  return unavailable(
    `MongoDB can not be opened: ${safeReason(error instanceof GatehouseError ? error.cause : error, url)}`,
  );
}

export async function openMongoStore(url: string, options: MongoOptions): Promise<Store> {
  const database = new Database(url, options.timeoutMs, options.isReadOnly ?? false);
  const marker = new FormatMarker(database);
  const cache = new Cache(new ChangeLog(database));
  try {
    await prepare(database, marker, options);
  } catch (error) {
    await database.close();
    throw whyNotOpened(error, url);
  }

  const awaitMajority = sharedQuery<void, void>(() => marker.awaitMajority());
  const awaitJournal = sharedQuery<void, void>(() => marker.awaitJournal());
  const accounts = new CachedRecords(database, USERS, cache);
  return {
    ...declaredPorts((kind) => mongoTable(database, kind)),
    users: mongoUsers(accounts),
    authorities: mongoAuthorities(accounts),
    sessions: mongoSessions(new CachedRecords(database, SESSIONS, cache)),
    failures: mongoFailures(new Records(database, FAILURES)),
    groups: mongoGroups(new Records(database, GROUPS)),
    memberships: mongoMemberships(accounts),
    grants: mongoGrants(new GrantRecords(database, GRANTS, cache)),
    resources: mongoResources(new Records(database, RESOURCES)),
    services: mongoServices(new CachedRecords(database, SERVICES, cache)),
    tokens: mongoTokens(new CachedRecords(database, TOKENS, cache)),
    portals: mongoPortals(new PortalRecords(database, cache)),
    tokenFamilies: mongoTokenFamilies(new CachedRecords(database, TOKEN_FAMILIES, cache)),
    requests: mongoRequests(new Records(database, REQUESTS)),
    history: mongoHistory(new Records(database, HISTORY)),
    audit: mongoAudit(new Records(database, AUDIT)),
    async durably(change) {
      // On a replica set, a write that timed out is hidden from reads, and could yet undo what is found to be so.
      if (database.view.isReplicaSet) return awaitMajority().then(change);
      // On a single server, what is found may be another call's write that is not yet on the disk.
      const result = await change();
      await awaitJournal();
      return result;
    },
    ping: () => marker.ping(),
    close: () => database.close(),
  };
}
