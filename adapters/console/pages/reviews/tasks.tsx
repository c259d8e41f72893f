import { query } from '../../api/client.ts';
import type { PageRequest } from '../../api/paging.ts';
import { REVIEW_ITEMS, type Review } from '../../api/reviews.ts';
import { useLoad } from '../../api/use-load.ts';
import { Section } from '../../ui/layout.tsx';
import { PagedTable } from '../../ui/table.tsx';
import { access } from '../../words/access.ts';
import { requests } from '../../words/requests.ts';
import { reviews } from '../../words/reviews.ts';
import { Holder, Outcome, WHAT } from './item-columns.tsx';

/** The removals that someone has yet to make elsewhere. With none, it shows nothing. */
export function Tasks({ review: { id, isReadable, progress } }: { review: Review }) {
  const load = async (page: PageRequest) =>
    (await query(REVIEW_ITEMS, { review: id, of: isReadable ? 'ALL' : 'MINE', state: 'TASK', ...page })).reviewItems;
  const own = useLoad(async () => (isReadable ? 0 : (await load({ offset: 0, limit: 1 })).items.length), isReadable);
  if (!(progress?.tasks ?? own.data)) return null;
  return (
    <Section title={reviews.tasks} about={reviews.aboutTasks}>
      <PagedTable
        label={reviews.tasks}
        param="tasks"
        inputs={isReadable}
        load={load}
        keyOf={(item) => item.id}
        empty={reviews.noItems}
        columns={[
          [access.who, (item) => <Holder {...item} />],
          WHAT,
          [requests.status, (item) => <Outcome {...item} />],
        ]}
      />
    </Section>
  );
}
