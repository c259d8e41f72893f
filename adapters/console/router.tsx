import type { ComponentChildren } from 'preact';
import { Cell, useCell } from './cell.ts';
import { PAGE_PATHS, type PageName } from './page-paths.ts';
import { base } from './shell.ts';

type Params = Readonly<Record<string, string>>;

const address = new Cell(new URL(location.href));
addEventListener('popstate', () => address.set(new URL(location.href)));

/** Names go in the query, where neither a browser nor a proxy takes `..` or `/` for a part of the path. */
export function hrefOf(page: PageName, params: Params = {}): string {
  const query = new URLSearchParams(params).toString();
  return base + PAGE_PATHS[page] + (query && `?${query}`);
}

export function navigate(href: string): void {
  history.pushState(null, '', href);
  address.set(new URL(location.href));
}

/** Keeps a filter in the address, with no new step in the history. An empty value removes it. */
export function setParams(params: Params): void {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(params)) {
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
  }
  history.replaceState(null, '', url);
  address.set(url);
}

export const useParams = (): URLSearchParams => useCell(address).searchParams;
export const useParam = (name: string): string => useParams().get(name) ?? '';

export function usePageName(): PageName {
  const { pathname } = useCell(address);
  return (Object.keys(PAGE_PATHS) as PageName[]).find((page) => hrefOf(page) === pathname) ?? 'account';
}

interface LinkProps {
  readonly to: PageName;
  readonly params?: Params;
  readonly class?: string;
  readonly isCurrent?: boolean;
  readonly children: ComponentChildren;
}

export function Link({ to, params, isCurrent, ...rest }: LinkProps) {
  const href = hrefOf(to, params);
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(href);
  };
  return <a href={href} aria-current={isCurrent ? 'page' : undefined} onClick={follow} {...rest} />;
}
