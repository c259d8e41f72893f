import type { ReviewItem } from '../../api/reviews.ts';
import { ManagedMark } from '../../parts/managed.tsx';
import { RoleName, ScopeChips, SubjectLink, SubjectName, scopeText } from '../../parts/names.tsx';
import { Badge } from '../../ui/layout.tsx';
import type { Column } from '../../ui/table.tsx';
import { Day, dayOf } from '../../ui/time.tsx';
import { common } from '../../words/common.ts';
import { inWords } from '../../words/portals.ts';
import { grantReason } from '../../words/records.ts';
import { requests } from '../../words/requests.ts';
import { reviews } from '../../words/reviews.ts';

export const TONES = {
  PENDING: '',
  KEPT: 'good',
  REMOVED: 'bad',
  TASK: 'warning',
  DONE: 'bad',
  GONE: '',
  UNDECIDED: 'warning',
} as const;

const roleText = (role: string, scope: ReviewItem['scope']): string =>
  common.pair(inWords(role), scopeText(scope ?? {}, '', role));

/** Who and what, in one line. */
export function itemText({ subject, role, scope, group }: ReviewItem): string {
  const who = subject.kind === 'USER' ? subject.name : `${common.kinds[subject.kind]} ${subject.name}`;
  return common.pair(who, role ? roleText(role, scope) : group ? `${reviews.memberOf} ${group}` : common.superAdmin);
}

export function Holder({ subject, holderName, isHolderDisabled }: ReviewItem) {
  return (
    <span>
      <SubjectName {...subject} label={holderName ?? undefined} />
      {isHolderDisabled && <Badge tone="bad">{common.disabled}</Badge>}
    </span>
  );
}

function What({ role, scope, group, groupRoles, groupRoleCount }: ReviewItem) {
  if (role) {
    return (
      <span class="chips">
        <RoleName role={role} /> <ScopeChips scope={scope ?? {}} role={role} />
      </span>
    );
  }
  if (!group) return <Badge tone="good">{common.superAdmin}</Badge>;
  const lines = groupRoles.map((it) => roleText(it.role, it.scope));
  if (groupRoleCount > lines.length) lines.push(reviews.moreRoles(groupRoleCount - lines.length));
  return (
    <>
      {reviews.memberOf} <SubjectLink kind="GROUP" name={group} />
      {lines.map((line) => (
        <small key={line}>{line}</small>
      ))}
    </>
  );
}

function Given({ givenAt, givenBy, expiresAt, reason, managedBy }: ReviewItem) {
  return (
    <>
      {givenAt ? <Day at={givenAt} /> : <span class="muted">{reviews.notKnown}</span>}
      {givenBy && <small>{reviews.givenBy(givenBy)}</small>}
      {expiresAt && <small>{reviews.until(dayOf(expiresAt))}</small>}
      {reason && (
        <small>
          <q>{grantReason(reason)}</q>
        </small>
      )}
      <ManagedMark by={managedBy} />
    </>
  );
}

function LastUse({ lastUsedAt, unusedSince, unknownUse, givenAt }: ReviewItem) {
  if (lastUsedAt) return <Day at={lastUsedAt} />;
  if (unusedSince)
    return <strong>{unusedSince === givenAt ? reviews.neverUsed : reviews.unusedSince(dayOf(unusedSince))}</strong>;
  return (
    <>
      {reviews.notKnown}
      {unknownUse && <small>{reviews.whyNotKnown[unknownUse]}</small>}
    </>
  );
}

export function Outcome({ state, decidedAt, decidedBy, note, isRemovedByClose, isHeld, hasNoReviewer }: ReviewItem) {
  const decider = isRemovedByClose ? reviews.byClose : decidedBy && requests.by(decidedBy);
  return (
    <>
      <span class={`badge wraps ${TONES[state]}`}>{reviews.states[state]}</span>
      {decider && decidedAt && <small>{common.pair(decider, dayOf(decidedAt))}</small>}
      {note && (
        <small>
          <q>{note}</q>
        </small>
      )}
      {state === 'TASK' && !isHeld && <small>{reviews.droppedSince}</small>}
      {hasNoReviewer && <small>{reviews.noReviewer}</small>}
    </>
  );
}

export const WHAT: Column<ReviewItem> = [reviews.what, (item) => <What {...item} />];

/** What a decision rests on. */
export const GROUNDS: readonly Column<ReviewItem>[] = [
  [reviews.since, (item) => <Given {...item} />],
  [reviews.lastUsed, (item) => <LastUse {...item} />],
];
