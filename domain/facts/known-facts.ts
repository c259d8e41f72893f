// Each fact that Gatehouse keeps. Stores hold the keys, so their form must not change.
import type { RoleInScope } from '../access/grant.ts';
import { isPortalScope } from '../access/portal-roles.ts';
import type { Scope } from '../access/scope.ts';
import { attributeKeys } from '../access/scope-keys.ts';
import { batchesOf } from '../lists.ts';
import { type Subject, subjectKey, userSubject } from '../subject.ts';
import { fold } from '../text.ts';
import type { Account } from '../users/account.ts';
import type { Fact, FactKind } from './fact.ts';

type Named = Pick<Subject, 'kind' | 'name'>;
export type NamedGrant = RoleInScope & { readonly subject: Named };

const fact = (kind: FactKind, about: string, detail: string, at: number): Fact => ({
  kind,
  about,
  detail,
  firstAt: at,
  lastAt: at,
});

/** Apollo knows a holder by name alone, so what must not come back from there is kept by name too. */
export const nameKey = ({ kind, name }: Named): string => `${kind} ${fold(name)}`;

const inOrder = (scope: Scope): Scope => Object.fromEntries(Object.entries(scope).sort(([a], [b]) => (a < b ? -1 : 1)));

/** Of an app or a portal. */
export const resourceKey = (resource: Scope): string => attributeKeys(resource).join();

export const roleDetail = ({ role, scope }: RoleInScope): string => JSON.stringify({ role, scope: inOrder(scope) });
export const roleIn = ({ detail }: Fact): RoleInScope => JSON.parse(detail);
export const scopeIn = ({ detail }: Fact): Scope => JSON.parse(detail);

/** The person has made or rotated one of the service's tokens. */
export const secretKnown = (service: Subject, person: Subject, at: number): Fact =>
  fact('secretKnown', subjectKey(service), subjectKey(person), at);

/** Someone else has made the account, changed it, or set its password or a link to it. */
export const accountSetUp = (account: Account, by: Subject, at: number): Fact =>
  fact('accountSetUp', subjectKey(userSubject(account)), subjectKey(by), at);

/** It runs from the first approval of the person's request to the end of the last. */
export const roleLent = (person: Subject, lent: RoleInScope, from: number, until: number): Fact => ({
  ...fact('roleLent', subjectKey(person), roleDetail(lent), from),
  lastAt: until,
});

/** The scope is the whole resource, or a part such as an area. */
export const scopeDeleted = (resource: Scope, scope: Scope, at: number): Fact =>
  fact('scopeDeleted', resourceKey(resource), JSON.stringify(inOrder(scope)), at);

/** A grant within the resource has been revoked, or its terms were changed. */
export const grantEndedIn = (resource: Scope, at: number): Fact => fact('grantEndedIn', resourceKey(resource), '', at);

/** None for a grant that Apollo could not bring back. */
export const grantWithdrawn = (kind: 'grantRevoked' | 'grantChanged', grant: NamedGrant, at: number): Fact[] =>
  grant.subject.kind === 'group' || isPortalScope(grant.scope)
    ? []
    : [fact(kind, nameKey(grant.subject), roleDetail(grant), at)];

/** Of a token that came from Apollo. */
export const tokenRevoked = (tokenId: string, at: number): Fact => fact('tokenRevoked', tokenId, '', at);

export const userDeleted = (name: string, at: number): Fact =>
  fact('userDeleted', nameKey({ kind: 'user', name }), '', at);

/** A set-up has taken back an account to which nobody had signed in, so its name is no leaver's. */
export const declaredUserDeleted = (name: string, at: number): Fact => ({
  ...userDeleted(name, at),
  detail: 'declared',
});

export const isOfLeaver = (deletion: Fact): boolean => deletion.detail === '';

export const deletedUserCreated = (name: string, at: number): Fact =>
  fact('deletedUserCreated', nameKey({ kind: 'user', name }), '', at);

export const apolloImported = (at: number): Fact => fact('apolloImported', '', '', at);

/** `what` tells it from the holder's other access. */
export const removedByReview = (holder: Subject, what: string, reviewId: string, at: number): Fact =>
  fact('removedByReview', subjectKey(holder), JSON.stringify([what, reviewId]), at);

export const removalIn = ({ detail }: Fact): [what: string, reviewId: string] => JSON.parse(detail);

/** What the log of an earlier release says about groups that someone joined. */
export interface LoggedJoining {
  /** Their folded names. */
  readonly groups: readonly string[];
  readonly by: string | null;
  readonly at: number;
  /** False if the change may not have been made. */
  readonly confirmed: boolean;
}

/** So that a fact's key stays short. */
const GROUPS_IN_A_FACT = 10;

export const joinerKey = (userId: string): string => `joiner ${fold(userId)}`;

export const groupsJoined = (userId: string, { groups, by, at, confirmed }: LoggedJoining): Fact[] =>
  [...batchesOf(groups.map(fold), GROUPS_IN_A_FACT)].map((some) =>
    fact('groupsJoined', joinerKey(userId), JSON.stringify({ groups: some, by, at, confirmed }), at),
  );

export const joiningIn = ({ detail }: Fact): LoggedJoining => JSON.parse(detail);
