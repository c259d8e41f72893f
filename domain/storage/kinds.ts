import { POLICY_RECORDS } from '../access/policy-record.ts';
import { RECENT_REFUSALS } from '../audit/recent-refusals.ts';
import { BOOKMARKS } from '../bookmark.ts';
import { PENDING_SEEDS } from '../factors/pending-seed.ts';
import { FACTS } from '../facts/fact.ts';
import { SUBMISSIONS } from '../forms/submission.ts';
import { HOURLY_COUNTS } from '../hourly-count.ts';
import { MESSAGES } from '../outbox/message-repository.ts';
import { SECRET_USES } from '../portals/client-secrets.ts';
import { PASSES } from '../portals/pass.ts';
import { PROXY_SIGHTINGS } from '../portals/proxy-sighting.ts';
import { CLIENT_SIGN_INS } from '../provider/client-sign-in.ts';
import { PENDING_CHECKS } from '../provider/pending-check.ts';
import { SIGNING_KEYS } from '../provider/signing-key.ts';
import { CLIENT_TOKENS } from '../provider/token-family.ts';
import { UNTOLD_CLIENTS } from '../provider/untold-client.ts';
import type { Declared, RecordTable } from '../record-kind.ts';
import { REQUEST_CLAIMS } from '../requests/request-claim.ts';
import { REVIEW_ITEMS } from '../reviews/item-repository.ts';
import { REVIEWS } from '../reviews/review-repository.ts';
import { CONTINUATIONS } from '../sessions/continuation.ts';
import { APPLIED_SET_UPS, MANAGED_MARKS } from '../set-up/managed.ts';
import { SET_UP_TURNS } from '../set-up/turn.ts';
import { FLOWS, LEASES } from '../sources/flow-repository.ts';
import { USES } from '../usage/use-record.ts';

/** Every declared kind of record, by the name under which a class asks for its port and a backup lists it. */
export const RECORD_KINDS = {
  appliedSetUps: APPLIED_SET_UPS,
  bookmarks: BOOKMARKS,
  clientSignIns: CLIENT_SIGN_INS,
  clientTokens: CLIENT_TOKENS,
  continuations: CONTINUATIONS,
  facts: FACTS,
  flows: FLOWS,
  hourlyCounts: HOURLY_COUNTS,
  keys: SIGNING_KEYS,
  leases: LEASES,
  managedMarks: MANAGED_MARKS,
  messages: MESSAGES,
  passes: PASSES,
  pendingChecks: PENDING_CHECKS,
  pendingSeeds: PENDING_SEEDS,
  policyRecords: POLICY_RECORDS,
  proxySightings: PROXY_SIGHTINGS,
  recentRefusals: RECENT_REFUSALS,
  requestClaims: REQUEST_CLAIMS,
  // In this order, a running server's backup never has a review that is further on than its items.
  reviews: REVIEWS,
  reviewItems: REVIEW_ITEMS,
  secretUses: SECRET_USES,
  setUpTurns: SET_UP_TURNS,
  submissions: SUBMISSIONS,
  untoldClients: UNTOLD_CLIENTS,
  uses: USES,
};

type Kinds = typeof RECORD_KINDS;
type Trait = 'expires' | 'isBackedUp';

export type DeclaredPorts = { readonly [Name in keyof Kinds]: ReturnType<Kinds[Name]['port']> };
export type DeclaredRecords = { [Name in keyof Kinds]: Parameters<Kinds[Name]['key']>[0] };
export type KindWith<T extends Trait> = {
  [Name in keyof Kinds]: Kinds[Name][T] extends true ? Name : never;
}[keyof Kinds];

export function kindsWith<T extends Trait>(trait: T): KindWith<T>[] {
  return Object.entries(RECORD_KINDS).flatMap(([name, kind]) => (kind[trait] ? [name as KindWith<T>] : []));
}

export function declaredPorts(tableOf: <T extends object>(kind: Declared<T>) => RecordTable<T>): DeclaredPorts {
  const kinds = Object.entries<Declared<never> & { port(table: RecordTable<never>): unknown }>(RECORD_KINDS as never);
  return Object.fromEntries(kinds.map(([name, kind]) => [name, kind.port(tableOf(kind))])) as DeclaredPorts;
}
