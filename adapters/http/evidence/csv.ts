import type { Evidence, EvidenceItem } from '../../../application/reviews/read-review-evidence.ts';
import type { RoleInScope } from '../../../domain/access/grant.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import { nameInEnglish } from '../../../domain/reasons/terms.ts';
import type { Review } from '../../../domain/reviews/review.ts';
import { holderId, isNeverUsed, unusedSince } from '../../../domain/reviews/review-item.ts';
import { csvLine, toCsv } from '../../system/csv.ts';
import { SUMMARY_WORDS, whySpared } from './summary-words.ts';

const iso = (time: number | null | undefined): string => (time == null ? '' : new Date(time).toISOString());

export const dayOf = (time: number): string => iso(time).slice(0, 10);

const where = (scope: Scope): string =>
  Object.entries(scope)
    .map(([dimension, value]) => `${nameInEnglish(dimension)}=${value}`)
    .join(' ') || '(everything)';

const roleOn = ({ role, scope }: RoleInScope): string => `${nameInEnglish(role)} on ${where(scope)}`;

function roleCell({ access }: EvidenceItem): string {
  if (access.kind !== 'membership') return access.kind === 'grant' ? nameInEnglish(access.roleName) : '(super admin)';
  const more = access.roleCount - access.roles.length;
  return [...access.roles.map(roleOn), ...(more > 0 ? [`and ${more} more`] : [])].join('; ');
}

function useCell(item: EvidenceItem): string {
  if (isNeverUsed(item)) return 'never';
  const since = unusedSince(item);
  if (since !== null) return `not since ${dayOf(since)}`;
  return item.use.kind === 'used' ? dayOf(item.use.at) : 'not known';
}

/** Each line names its review, so that the file is evidence by itself. */
const COLUMNS: Readonly<Record<string, (item: EvidenceItem, review: Review) => string | null | undefined>> = {
  holder: holderId,
  holderKind: ({ holder }) => holder.kind,
  name: ({ holderName }) => holderName,
  kind: ({ access }) => access.kind,
  role: roleCell,
  scope: ({ access }) => (access.kind === 'grant' ? where(access.scope) : ''),
  group: ({ access }) => (access.kind === 'membership' ? access.group.name : ''),
  reason: ({ reason }) => reason,
  givenBy: ({ givenBy }) => givenBy,
  givenAt: ({ givenAt }) => iso(givenAt),
  until: ({ expiresAt }) => iso(expiresAt),
  lastUsed: useCell,
  state: ({ status }) => status,
  decidedBy: ({ decision }) => decision?.by,
  decidedAt: ({ decision }) => iso(decision?.at),
  removedByClose: ({ decision }) => (decision?.isByClose ? 'yes' : ''),
  sparedBecause: (item) => whySpared(item, SUMMARY_WORDS.en),
  note: ({ decision }) => decision?.note,
  endedAt: ({ endedAt }) => iso(endedAt),
  review: (_, { name }) => name,
  reviewScope: (_, { scope }) => where(scope),
  reviewStartedAt: (_, { startedAt }) => iso(startedAt),
  reviewClosedAt: (_, { stage, closedAt }) => (stage === 'closed' ? iso(closedAt) : ''),
};

export async function* csvOf({ review, items }: Evidence): AsyncIterable<string> {
  const cells = Object.values(COLUMNS);
  yield toCsv([Object.keys(COLUMNS)]);
  for await (const batch of items)
    yield batch.map((item) => csvLine(cells.map((cell) => cell(item, review) ?? ''))).join('');
}
