import { mutate, revision } from '../../api/client.ts';
import { DECIDE_ITEMS, type ReviewItem } from '../../api/reviews.ts';
import { ManagedMark, ManagedNotice } from '../../parts/managed.tsx';
import { OwnerlessWarning } from '../../parts/ownerless-warning.tsx';
import { FormDialog } from '../../ui/dialog.tsx';
import { TextField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { Excerpt } from '../../ui/layout.tsx';
import { common } from '../../words/common.ts';
import { requests } from '../../words/requests.ts';
import { reviews } from '../../words/reviews.ts';
import { itemText } from './item-columns.tsx';

/** Answers with what has become of them, which is not always what was asked for. */
export async function decide(items: readonly ReviewItem[], keep: boolean, note?: string): Promise<string> {
  const answer = await mutate(DECIDE_ITEMS, { ids: items.map(({ id }) => id), keep, note }).catch((error: unknown) => {
    // Most likely someone else has decided, or closed the review, and the page should show that.
    revision.set(revision.value + 1);
    throw error;
  });
  const states = answer.decideReviewItems.map(({ state }) => state);
  return [...new Set(states)]
    .map((state) => reviews.outcome(reviews.states[state], states.filter((it) => it === state).length))
    .join(' ');
}

/** Undefined for none, since only a super admin may ask about them. */
function superAdminsOf(items: readonly ReviewItem[]): string[] | undefined {
  const names = items.flatMap(({ role, group, subject, isOutside }) =>
    role || group || isOutside ? [] : subject.name,
  );
  return names.length > 0 ? names : undefined;
}

/** What an outside source owns becomes a task, and stays for now. */
const lossOf = (items: readonly ReviewItem[]) => ({
  grantIds: items.flatMap(({ grantId }) => grantId ?? []),
  superAdminIds: superAdminsOf(items),
  memberships: items.flatMap(({ group, subject, isOutside }) =>
    group && !isOutside ? { group, userId: subject.name } : [],
  ),
});

interface Props {
  readonly items: readonly ReviewItem[];
  readonly keep: boolean;
  onDecide(note: string): Promise<string>;
}

export function DecisionDialog({ items, keep, onDecide }: Props) {
  const outside = items.filter(({ isOutside }) => isOutside).length;
  const warnings = [
    outside < items.length && reviews.aboutRemoving,
    items.some(({ subject }) => subject.kind === 'GROUP') && reviews.aboutGroups,
    outside > 0 && reviews.aboutOutside(outside),
  ];
  const setUps = new Map(items.flatMap(({ managedBy }) => (managedBy ? [[managedBy.name, managedBy]] : [])));
  const lines = (
    <ul class="reasons">
      {items.map((item) => (
        <li key={item.id}>
          <bdi>{itemText(item)}</bdi> <ManagedMark by={item.managedBy} />
        </li>
      ))}
    </ul>
  );
  return (
    <FormDialog
      title={(keep ? reviews.keepThese : reviews.removeThese)(items.length)}
      action={keep ? reviews.keep : common.remove}
      isDestructive={!keep}
      onSubmit={(values) => onDecide(textOf(values, 'note'))}
    >
      {items.length > 1 ? <Excerpt label={reviews.selected(items.length)}>{lines}</Excerpt> : lines}
      {!keep && warnings.map((text) => text && <p key={text}>{text}</p>)}
      {!keep && [...setUps].map(([name, by]) => <ManagedNotice key={name} by={by} warning={reviews.causesDrift} />)}
      {!keep && <OwnerlessWarning after={lossOf(items)} />}
      <TextField name="note" label={requests.note} hint={reviews.noteHint} />
    </FormDialog>
  );
}
