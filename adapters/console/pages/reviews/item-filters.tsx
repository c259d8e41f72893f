import type { Review } from '../../api/reviews.ts';
import { setParams, useParams } from '../../router.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { ChoiceFilter, Filter } from '../../ui/filter.tsx';
import { common } from '../../words/common.ts';
import { requests } from '../../words/requests.ts';
import { reviews } from '../../words/reviews.ts';

type List = keyof typeof reviews.lists;

const STATES = Object.keys(reviews.states) as (keyof typeof reviews.states)[];
const UNUSED_DAYS = [7, 30, 90];

const listsOf = ({ isReadable }: Review): List[] => ['TO_DECIDE', 'MINE', ...(isReadable ? ['ALL' as const] : [])];

/** As the address has it. What makes no sense there is left out. */
export function useItemFilter(review: Review, usualList: List) {
  const params = useParams();
  const of = listsOf(review).find((it) => it === params.get('of')) ?? usualList;
  return {
    of,
    state: STATES.find((it) => of !== 'TO_DECIDE' && it === params.get('state')),
    keyword: params.get('q') || undefined,
    unusedDays: UNUSED_DAYS.find((it) => `${it}` === params.get('unused')),
  };
}

export function ItemFilters({ review, of }: { review: Review; of: List }) {
  return (
    <div class="filters">
      <Filter param="q" label={common.search} placeholder={reviews.searchBy} />
      <SelectField
        name="of"
        label={reviews.show}
        choices={listsOf(review).map((it) => [it, reviews.lists[it]])}
        value={of}
        onChange={(value) => setParams({ of: value, page: '' })}
      />
      <ChoiceFilter
        param="unused"
        label={reviews.lastUsed}
        choices={UNUSED_DAYS.map((it) => [`${it}`, reviews.unusedFor(it)])}
      />
      {of !== 'TO_DECIDE' && (
        <ChoiceFilter param="state" label={requests.status} choices={STATES.map((it) => [it, reviews.states[it]])} />
      )}
    </div>
  );
}
