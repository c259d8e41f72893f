import { invalid, listOf, text } from './parsers.ts';
import type { Parser } from './setting.ts';

/** A comma list. Names such as `cn=ops,dc=example` have commas of their own, so a bar or `=` makes bars the separator. */
export function allowedGroupsOf(source: string): Parser<readonly string[]> {
  return (value) => {
    const names = /[=|]/.test(value) ? value.split('|').map(text) : listOf(text)(value);
    const listed = names
      .map((name) => (name.startsWith(`${source}:`) ? name.slice(source.length + 1) : name))
      .filter(Boolean);
    // An empty list lets everyone in.
    return listed.length > 0 || value === '' ? listed : invalid('must name at least one group');
  };
}
