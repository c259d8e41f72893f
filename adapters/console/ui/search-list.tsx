import type { ComponentChildren } from 'preact';
import type { Page, PageRequest } from '../api/paging.ts';
import { useParam } from '../router.tsx';
import { common } from '../words/common.ts';
import { Filter } from './filter.tsx';
import { PagedTable, type TableProps } from './table.tsx';

interface Props<T> extends TableProps<T> {
  /** What the search looks at, if not just the name. */
  readonly searchBy?: string;
  /** Follows the words that say that nothing matches. */
  readonly otherwise?: ComponentChildren;
  search(request: PageRequest & { keyword: string }): Promise<Page<T>>;
}

export const useKeyword = (): string => useParam('q');

/** A page's main list, under a box that searches it as one types. */
export function SearchList<T>({ searchBy = common.name, otherwise, search, empty, ...table }: Props<T>) {
  const keyword = useKeyword();
  const noMatch = (
    <>
      {common.nothingMatches(keyword)} {otherwise}
    </>
  );
  return (
    <div class="panel">
      <div class="filters">
        <Filter param="q" label={common.search} placeholder={searchBy} />
      </div>
      <PagedTable
        {...table}
        inputs={keyword}
        load={(page) => search({ keyword, ...page })}
        empty={keyword ? noMatch : empty}
      />
    </div>
  );
}
