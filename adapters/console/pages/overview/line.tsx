import type { TadaDocumentNode } from 'gql.tada';
import { useEffect, useRef, useState } from 'preact/hooks';
import { query } from '../../api/client.ts';
import { useLoad } from '../../api/use-load.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { type Column, Pager, Table } from '../../ui/table.tsx';
import { overview } from '../../words/overview.ts';

const SHOWN = 10;
/** Each looks at a limited number of records. */
const MOST_REQUESTS = 20;

interface Findings<T> {
  readonly items: readonly T[];
  readonly next: string | null;
}

interface Props<T> {
  readonly title: string;
  /** The remedy. */
  readonly about: string;
  /** For a line whose being empty does not mean that all is well. */
  readonly nothing?: string;
  readonly operation: TadaDocumentNode<{ found: Findings<T> }, { after?: string | null; limit?: number | null }>;
  readonly columns: readonly Column<T>[];
  keyOf(item: T): string;
}

async function find<T>(
  operation: Props<T>['operation'],
  start: string | null,
  isWanted: () => boolean,
): Promise<Findings<T>> {
  const items: T[] = [];
  for (let after = start, requests = 1; ; requests++) {
    const { found }: { found: Findings<T> } = await query(operation, { after, limit: SHOWN - items.length });
    after = found.next;
    if (items.push(...found.items) === SHOWN || after === null || requests === MOST_REQUESTS || !isWanted())
      return { items, next: after };
  }
}

/** One sort of thing that needs attention. */
export function Line<T>({ title, about, nothing, operation, ...table }: Props<T>) {
  const [starts, setStarts] = useState<readonly string[]>([]);
  // A search stops asking once another has begun, or the page has been left.
  const searches = useRef(0);
  useEffect(() => () => void searches.current++, []);
  const loading = useLoad(() => {
    const own = ++searches.current;
    return find(operation, starts.at(-1) ?? null, () => searches.current === own);
  }, starts);
  const { items, next = null } = loading.data ?? {};
  if (items?.length === 0 && next === null && starts.length === 0 && !loading.error)
    return <AllWell title={title} nothing={nothing} />;
  const turn = (page: number): void => {
    if (!loading.isLoading) setStarts([...starts, next ?? ''].slice(0, page - 1));
  };
  return (
    <Section title={title} about={about}>
      <Loaded from={loading}>
        {(found) => (
          <>
            <Table {...table} label={title} rows={found.items} empty={next ? overview.nothingYet : overview.nothing} />
            <Pager page={starts.length + 1} hasMore={next !== null} turn={turn} />
          </>
        )}
      </Loaded>
    </Section>
  );
}

export function AllWell({ title, nothing = overview.nothing }: { title: string; nothing?: string | undefined }) {
  return (
    <section class="panel all-well" aria-label={title}>
      <h2>{title}</h2>
      <p class="muted">{nothing}</p>
    </section>
  );
}
