import { query } from '../api/client.ts';
import { VOCABULARY } from '../api/report.ts';
import { useLoad } from '../api/use-load.ts';
import { resourcePermissions, type Vocabulary } from '../vocabulary.ts';

/** An instant or a period. With none of them, now. */
export interface Times {
  readonly at?: string | undefined;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

/** The permissions and values to offer for a question about some time. If that is refused, the question will say why. */
export function useChoices(of: Vocabulary, { at, from = at, to = at }: Times) {
  const { portal } = of;
  // A company that does not use the built-in policy is not shown its words.
  const isShown = portal !== undefined || of.dimensions.length > 0;
  const load = async () => (from && isShown ? (await query(VOCABULARY, { portal, from, to })).vocabulary : null);
  const { data, isLoading } = useLoad(load, [portal, from, to]);
  const choices = data ?? { permissions: resourcePermissions(of), dimensions: of.dimensions };
  return { portal, ...choices, isLoading: isLoading && !!from };
}
