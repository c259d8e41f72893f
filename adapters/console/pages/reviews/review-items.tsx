import { useState } from 'preact/hooks';
import { query } from '../../api/client.ts';
import { type PageRequest, readUpTo } from '../../api/paging.ts';
import { MOST_DECIDED, REVIEW_ITEMS, type Review, type ReviewItem } from '../../api/reviews.ts';
import { BulkBar, Tick, TickAll } from '../../ui/bulk.tsx';
import { Button } from '../../ui/button.tsx';
import { showDialog } from '../../ui/dialog.tsx';
import { Section } from '../../ui/layout.tsx';
import { type Column, PagedTable } from '../../ui/table.tsx';
import { toast, toastError } from '../../ui/toast.tsx';
import { useTicks } from '../../ui/use-ticks.ts';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { reviews } from '../../words/reviews.ts';
import { DecisionDialog, decide } from './decision-dialog.tsx';
import { GROUNDS, Holder, itemText, Outcome, WHAT } from './item-columns.tsx';
import { ItemFilters, useItemFilter } from './item-filters.tsx';
import { useRowFocus } from './use-row-focus.ts';

const mayDecide = ({ isDecidable }: ReviewItem): boolean => isDecidable;

/** The reviewer's work: a list in which each item is kept or removed, singly or with others. */
export function ReviewItems({ review }: { review: Review }) {
  // Not the review's present state, so that the list does not change under someone who has decided their last item.
  const [usualList] = useState<'TO_DECIDE' | 'ALL'>(
    review.hasItemsToDecide || !review.isReadable ? 'TO_DECIDE' : 'ALL',
  );
  const filter = useItemFilter(review, usualList);
  const ticks = useTicks(({ id }: ReviewItem) => id, filter);
  const focus = useRowFocus();
  const [decidable, chosen] = [ticks.shown.filter(mayDecide), ticks.chosen.filter(mayDecide)];

  const load = async (page: PageRequest) =>
    (await query(REVIEW_ITEMS, { review: review.id, ...filter, ...page })).reviewItems;
  const settle = async (items: readonly ReviewItem[], keep: boolean, note?: string): Promise<string> => {
    const outcome = await decide(items, keep, note);
    focus.remember(ticks.shown.findIndex((item) => items.includes(item)));
    ticks.set(items, false);
    return outcome;
  };
  const ask = (items: readonly ReviewItem[], keep: boolean): void =>
    showDialog(<DecisionDialog items={items} keep={keep} onDecide={(note) => settle(items, keep, note)} />);
  const tickMatching = async (): Promise<void> => {
    const { items, hasMore } = await readUpTo(MOST_DECIDED, load);
    ticks.keepOnly([]);
    ticks.set(items.filter(mayDecide), true);
    if (hasMore) toast(reviews.firstSelected(MOST_DECIDED));
  };

  const who: Column<ReviewItem> = [
    access.who,
    (item) => (
      <span class="selectable">
        {item.isDecidable && <Tick ticks={ticks} row={item} about={itemText(item)} />}
        <Holder {...item} />
      </span>
    ),
  ];
  const decision: Column<ReviewItem> = [
    reviews.decision,
    (item) => (
      <>
        {(item.state !== 'PENDING' || !item.isDecidable) && <Outcome {...item} />}
        {item.isDecidable && (
          <span class="verdicts">
            {item.state === 'PENDING' && (
              <Button about={itemText(item)} onClick={() => settle([item], true).then(toast, toastError)}>
                {reviews.keep}
              </Button>
            )}
            <Button tone="danger" about={itemText(item)} onClick={() => ask([item], false)}>
              {common.remove}
            </Button>
          </span>
        )}
      </>
    ),
  ];
  const isQueue = filter.of === 'TO_DECIDE';
  return (
    <Section title={reviews.items} about={decidable.length > 0 ? reviews.aboutItems : undefined}>
      <ItemFilters review={review} of={filter.of} />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it hears the keys of the controls within it. */}
      <div class="review-items" tabIndex={-1} ref={focus.ref} onKeyDown={focus.onKeyDown}>
        <TickAll ticks={ticks} rows={decidable} />
        <PagedTable
          label={reviews.items}
          inputs={filter}
          load={load}
          onShown={(rows) => {
            ticks.onShown(rows);
            focus.restore();
          }}
          keyOf={({ id }) => id}
          empty={isQueue && !filter.keyword && !filter.unusedDays ? reviews.allDecided : reviews.noItems}
          columns={[who, WHAT, ...GROUNDS, decision]}
        />
      </div>
      {chosen.length > 0 && (
        <BulkBar
          label={reviews.withSelected}
          status={reviews.selected(chosen.length)}
          onClear={() => ticks.keepOnly([])}
        >
          <Button onClick={() => ask(chosen, true)}>{reviews.keep}</Button>
          <Button tone="danger" onClick={() => ask(chosen, false)}>
            {common.remove}
          </Button>
          <Button tone="plain" onClick={() => tickMatching().catch(toastError)}>
            {reviews.selectMatching}
          </Button>
        </BulkBar>
      )}
    </Section>
  );
}
