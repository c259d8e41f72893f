import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Page, PageRequest } from '../api/paging.ts';
import { useLoad } from '../api/use-load.ts';
import { setParams, useParam } from '../router.tsx';
import { common } from '../words/common.ts';
import { Empty, Loaded } from './states.tsx';

const PAGE_SIZE = 25;

/** A heading and what stands under it. The column of buttons has an empty heading. */
export type Column<T> = readonly [heading: string, cell: (row: T) => ComponentChildren];

export interface TableProps<T> {
  readonly label: string;
  readonly columns: readonly Column<T>[];
  readonly empty: ComponentChildren;
  keyOf(row: T): string;
}

export function Table<T>({ label, columns, rows, empty, keyOf }: TableProps<T> & { rows: readonly T[] }) {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  return (
    <div class="scroller">
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map(([heading]) => (
              <th key={heading} scope="col">
                {heading || <span class="unseen">{common.actions}</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {columns.map(([heading, cell]) => (
                <td key={heading} data-label={heading}>
                  <div>{cell(row)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Pager({ page, hasMore, turn }: { page: number; hasMore: boolean; turn(page: number): void }) {
  if (page === 1 && !hasMore) return null;
  // Not `disabled`, which would drop the keyboard's place on reaching either end.
  return (
    <div class="pager">
      <span class="muted" role="status">
        {common.page(page)}
      </span>
      <button type="button" aria-disabled={page === 1} onClick={() => page > 1 && turn(page - 1)}>
        {common.previous}
      </button>
      <button type="button" aria-disabled={!hasMore} onClick={() => hasMore && turn(page + 1)}>
        {common.next}
      </button>
    </div>
  );
}

interface PagedProps<T> extends TableProps<T> {
  /** Whatever `load` depends on. */
  readonly inputs: unknown;
  /** The name under which the address keeps the page number. */
  readonly param?: string;
  load(page: PageRequest): Promise<Page<T>>;
  onShown?(rows: readonly T[]): void;
}

/** Asks the server for one page at a time, so the length of the list does not matter. */
export function PagedTable<T>({ load, onShown, inputs, param = 'page', ...table }: PagedProps<T>) {
  const page = Math.max(1, Number.parseInt(useParam(param), 10) || 1);
  const turn = (to: number): void => setParams({ [param]: to > 1 ? `${to}` : '' });
  const loading = useLoad(() => load({ offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE }), [inputs, page]);
  const isPastEnd = page > 1 && !loading.isLoading && loading.data?.items.length === 0;
  useEffect(() => {
    if (isPastEnd) setParams({ [param]: '' });
  }, [isPastEnd, param]);
  useEffect(() => onShown?.(loading.data?.items ?? []), [loading.data]);
  return (
    <Loaded from={loading}>
      {({ items, hasMore }) => (
        <>
          <Table {...table} rows={items} />
          {/* The last page's `hasMore` says nothing of the one that is on its way. */}
          <Pager page={page} hasMore={hasMore} turn={(to) => (to < page || !loading.isLoading) && turn(to)} />
        </>
      )}
    </Loaded>
  );
}
