import type { VariablesOf } from '../../api/graphql.ts';
import type { LIST_ACCOUNTS } from '../../api/users.ts';
import { useParams } from '../../router.tsx';
import { ChoiceFilter, Filter } from '../../ui/filter.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { users } from '../../words/users.ts';

type Filters = Pick<VariablesOf<typeof LIST_ACCOUNTS>, 'state' | 'source' | 'signedInSince' | 'notSignedInSince'>;
type State = keyof typeof users.states;

const STATES = Object.keys(users.states) as State[];
/** In days. A negative number means no sign-in for so long. */
const SPANS = [7, 30, -30, -90];
const PARAMS = ['state', 'source', 'seen'];

export const useFilterParams = (): string[] => {
  const params = useParams();
  return PARAMS.map((name) => params.get(name) ?? '');
};

/** Null when none is set. */
export function filtersOf([state, source, seen]: readonly string[]): Filters | null {
  const days = SPANS.find((span) => `${span}` === seen);
  const since = days && new Date(Date.now() - Math.abs(days) * 86_400_000).toISOString();
  const filters = {
    state: STATES.find((it) => it === state),
    source: source || undefined,
    ...(days && since ? { [days > 0 ? 'signedInSince' : 'notSignedInSince']: since } : {}),
  };
  return Object.values(filters).some(Boolean) ? filters : null;
}

export function UserFilters() {
  const { setup, hasAccounts } = useViewer();
  return (
    <div class="filters">
      <Filter param="q" label={common.search} placeholder={users.searchBy} />
      {hasAccounts && (
        <>
          <ChoiceFilter param="state" label={users.state} choices={STATES.map((it) => [it, users.states[it]])} />
          <ChoiceFilter
            param="seen"
            label={users.lastSignIn}
            choices={SPANS.map((days) => [`${days}`, days > 0 ? users.within(days) : users.notWithin(-days)])}
          />
        </>
      )}
      {setup.sources.length > 1 && (
        <ChoiceFilter
          param="source"
          label={users.source}
          choices={setup.sources.map((it) => [it, users.sourceName(it)])}
        />
      )}
    </div>
  );
}
