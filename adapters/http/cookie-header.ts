import type { IncomingMessage } from 'node:http';
import { parse } from 'cookie';

/** Of one cookie. A browser holds one for each domain and path that it was ever set for. */
const MAX_COPIES = 8;

/** Each "name=value" of the Cookie header, as it was sent. */
export const cookiePairs = ({ headers }: IncomingMessage): string[] => headers.cookie?.split(';') ?? [];

export const nameOf = (pair: string): string => pair.slice(0, Math.max(0, pair.indexOf('='))).trim();

/** The first few cookies whose name fits, copies included. `parse` alone would keep only one of each name. */
export function cookiesNamed(
  request: IncomingMessage,
  fits: (name: string) => boolean,
): [name: string, value: string][] {
  const found: [string, string][] = [];
  for (const pair of cookiePairs(request)) {
    const name = nameOf(pair);
    const value = fits(name) && parse(pair)[name];
    if (value && found.push([name, value]) === MAX_COPIES) break;
  }
  return found;
}
