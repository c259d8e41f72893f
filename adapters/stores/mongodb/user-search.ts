// A text contains a keyword if one of its suffixes starts with it. So an index of suffixes finds every match and
// nothing else, though in no order. For a keyword with many matches, going through the users in order is quicker.
import { type Page, toPage } from '../../../domain/paging.ts';
import { compareText, fold } from '../../../domain/text.ts';
import { type Account, LOCAL_SOURCE } from '../../../domain/users/account.ts';
import type { AccountFilter, AccountState } from '../../../domain/users/account-filter.ts';
import type { AccountQuery } from '../../../domain/users/user-repository.ts';
import { searchedTexts } from '../accounts.ts';
import { canMatch, matchableParts } from '../text.ts';
import { containing, given, type Query } from './documents.ts';
import type { Records } from './records.ts';

export const BY_USER_KEY = { userKey: 1 } as const;
export const BY_SUFFIX = { suffixes: 1 } as const;

/** In characters. Suffixes are stored, so it must not change. */
const SUFFIX_LENGTH = 32;
const PAST_EVERY_ENDING = '\u{10ffff}'.repeat(SUFFIX_LENGTH);
/** Going through users in order costs less for each than sorting matches does. */
const USERS_PER_MATCH = 4;

/** Without those that are the start of another, which can find nothing more. */
export function suffixesOf(account: Account): string[] {
  const all = searchedTexts(account)
    .flatMap(matchableParts)
    .flatMap((text) => [...text].map((_, i, characters) => characters.slice(i, i + SUFFIX_LENGTH).join('')))
    .sort(compareText);
  return all.filter((suffix, i) => !all[i + 1]?.startsWith(suffix));
}

export function inTexts(keyword: string): Query {
  const part = containing(keyword);
  return { $or: [{ userKey: part }, { nameKey: part }, { emailKey: part }] };
}

const UNCLAIMED = { source: LOCAL_SOURCE, passwordHash: null, factors: null };
/** Only administrators ask, so these read each document in turn and have no index. */
const STATES: Readonly<Record<AccountState, Query>> = {
  invited: { ...UNCLAIMED, 'links.0': { $exists: true } },
  noPassword: { ...UNCLAIMED, 'links.0': { $exists: false } },
  noFactor: { factors: null },
  disabled: { enabled: false },
  authenticator: { 'factors.authenticator': { $ne: null } },
};

function conditionsOf({ state, source, signedInSince, notSignedInSince, createdBefore }: AccountFilter): Query[] {
  return [
    state ? STATES[state] : {},
    given({ source }),
    signedInSince === undefined ? {} : { lastSignInAt: { $gte: signedInSince } },
    notSignedInSince === undefined ? {} : { lastSignInAt: { $not: { $gte: notSignedInSince } } },
    createdBefore === undefined ? {} : { createdAt: { $lt: createdBefore } },
  ];
}

/** It tries both ways with a small allowance, then with larger ones, and so costs about as much as the cheaper. */
export async function searchUsers(accounts: Records<Account>, query: AccountQuery): Promise<Page<Account>> {
  const keyword = fold(query.keyword);
  const inOrder = { sort: BY_USER_KEY, hint: BY_USER_KEY };
  const filter = given({
    enabled: query.includeDisabled ? undefined : true,
    source: query.exceptSources && { $nin: query.exceptSources },
    $and: query.filter && conditionsOf(query.filter),
  });
  if (keyword === '') return accounts.page(filter, query, inOrder);
  if (!canMatch(keyword)) return { items: [], hasMore: false };

  const matching = { ...filter, ...inTexts(query.keyword) };
  const start = [...keyword].slice(0, SUFFIX_LENGTH).join('');
  const indexed = { suffixes: { $elemMatch: { $gte: start, $lte: start + PAST_EVERY_ENDING } } };
  const onPage = [{ $match: matching }, { $skip: query.offset }, { $limit: query.limit + 1 }];
  for (let limit = 2 * (query.offset + query.limit + 1); ; limit *= 4) {
    if ((await accounts.count(indexed, { limit, hint: BY_SUFFIX })) < limit) {
      return accounts.page({ ...indexed, ...matching }, query, { sort: BY_USER_KEY, hint: BY_SUFFIX });
    }
    const firstUsers = [{ $sort: BY_USER_KEY }, { $limit: USERS_PER_MATCH * limit }];
    const keys = await accounts.column('userKey', [...firstUsers, ...onPage], BY_USER_KEY);
    if (keys.length > query.limit) return toPage(await accounts.list({ userKey: { $in: keys } }, inOrder), query.limit);
  }
}
