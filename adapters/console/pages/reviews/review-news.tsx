import { query } from '../../api/client.ts';
import { OPEN_REVIEWS } from '../../api/reviews.ts';
import { useLoad } from '../../api/use-load.ts';
import { Link, usePageName } from '../../router.tsx';
import { dayOf } from '../../ui/time.tsx';
import { useViewer } from '../../viewer.ts';
import { reviews } from '../../words/reviews.ts';

const MOST_ASKED = 50;
const MOST_NAMED = 3;

/** It is only a hint, so a failure shows nothing. */
function useWaiting() {
  const { seesReviews } = useViewer();
  const load = async () =>
    seesReviews
      ? (await query(OPEN_REVIEWS, { limit: MOST_ASKED })).reviews.items.filter((it) => it.hasItemsToDecide)
      : [];
  return useLoad(load, [seesReviews, usePageName()]).data ?? [];
}

export function WaitingReviews() {
  const { length } = useWaiting();
  return (
    length > 0 && (
      <span class="badge warning count" title={reviews.waiting(length)}>
        {length}
      </span>
    )
  );
}

/** On the start page. */
export function ReviewNews() {
  return useWaiting()
    .slice(0, MOST_NAMED)
    .map(({ id, name, dueAt }) => (
      <div key={id} class="notice">
        <p>{reviews.waitsUntil(name, dayOf(dueAt))}</p>
        <Link to="reviews" params={{ id }} class="onward">
          {reviews.goThere}
        </Link>
      </div>
    ));
}
