import { GatehouseError, unavailable } from '../../../domain/errors.ts';
import type { Store } from '../../../domain/store.ts';
import { AUDIT, mongoAudit } from './audit.ts';
import { mongoAuthorities } from './authorities.ts';
import { linkTo, safeReason } from './client.ts';
import { FAILURES, mongoFailures } from './failures.ts';
import { FLOWS, mongoFlows } from './flows.ts';
import { GRANTS, mongoGrants } from './grants.ts';
import { mongoMemberships } from './memberships.ts';
import { GROUPS, mongoGroups, mongoNamed, SERVICES } from './named.ts';
import { formatVersion, prepare } from './prepare.ts';
import { Records } from './records.ts';
import { mongoResources, RESOURCES } from './resources.ts';
import { mongoSessions, SESSIONS } from './sessions.ts';
import { mongoTokens, TOKENS } from './tokens.ts';
import { mongoUsers, USERS } from './users.ts';

const SCHEMAS = [USERS, SESSIONS, FAILURES, FLOWS, GROUPS, GRANTS, RESOURCES, SERVICES, TOKENS, AUDIT];

/** Each call to the database is given `timeoutMs` in all, to find a server, connect and get its answer. */
export async function openMongoStore(url: string, options: { timeoutMs: number }): Promise<Store> {
  const link = linkTo(url, options.timeoutMs);
  const { client, db, reach } = link;
  try {
    await client.connect();
    await prepare(db, SCHEMAS);
  } catch (error) {
    await client.close();
    throw error instanceof GatehouseError ? error : unavailable(`MongoDB can not be opened: ${safeReason(error, url)}`);
  }
  const accounts = new Records(link, USERS);
  return {
    users: mongoUsers(accounts),
    authorities: mongoAuthorities(accounts),
    sessions: mongoSessions(new Records(link, SESSIONS)),
    failures: mongoFailures(new Records(link, FAILURES)),
    flows: mongoFlows(new Records(link, FLOWS)),
    groups: mongoGroups(new Records(link, GROUPS)),
    memberships: mongoMemberships(accounts),
    grants: mongoGrants(new Records(link, GRANTS)),
    resources: mongoResources(new Records(link, RESOURCES)),
    services: mongoNamed(new Records(link, SERVICES)),
    tokens: mongoTokens(new Records(link, TOKENS)),
    audit: mongoAudit(new Records(link, AUDIT)),
    async ping() {
      await reach(() => formatVersion(db));
    },
    close: () => client.close(),
  };
}
