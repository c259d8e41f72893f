import type { Review } from '../../api/reviews.ts';
import { ScopeChips } from '../../parts/names.tsx';
import { Badge } from '../../ui/layout.tsx';
import { reviews } from '../../words/reviews.ts';

export function ReviewScope({ scope }: Pick<Review, 'scope'>) {
  return Object.keys(scope).length > 0 ? <ScopeChips scope={scope} isBare /> : reviews.company;
}

export function ReviewStatus({ status, isOverdue, hasItemsToDecide }: Review) {
  if (status === 'CLOSED') return <Badge>{reviews.closed}</Badge>;
  return (
    <span class="chips">
      {isOverdue ? <Badge tone="bad">{reviews.overdue}</Badge> : <Badge tone="good">{reviews.open}</Badge>}
      {hasItemsToDecide && <Badge tone="warning">{reviews.waitsForYou}</Badge>}
    </span>
  );
}

export function ProgressBar({ total, pending, undecided }: NonNullable<Review['progress']>) {
  const settled = total - pending - undecided;
  return (
    <span class="progress">
      <progress value={total ? settled : 1} max={total || 1} aria-hidden="true" />
      {reviews.settled(settled, total)}
    </span>
  );
}
