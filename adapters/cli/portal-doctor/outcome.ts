// What the answer to a stranger gives away of the question that the proxy put to Gatehouse.
import { webUrl } from '../../../domain/portals/address.ts';
import { HAND_OVER_PATH } from '../../http/forward-auth/own-steps.ts';
import { browserHomeOf } from '../../http/site.ts';
import { NoReply, type Stranger } from './stranger.ts';

export type Outcome =
  /** Gatehouse's redirects. They lead back to the address that it was asked about, if it knows that one. */
  | { readonly kind: 'signIn' | 'handOver'; readonly asked: URL | null }
  | { readonly kind: 'refused'; readonly message: string }
  /** By the portal, the proxy or anything else that is not Gatehouse. */
  | { readonly kind: 'answered'; readonly status: number; readonly location: URL | null }
  | { readonly kind: 'unknown'; readonly trouble: string; readonly isSilent?: boolean };

export const SIGN_IN_PATH = '/signin';

function refusalIn(body: string): string | null {
  try {
    const { code, exception, message } = JSON.parse(body);
    return code === 'FORBIDDEN' && exception === code ? message.replace(/\p{C}/gu, ' ') : null;
  } catch {
    return null;
  }
}

async function read(url: URL, stranger: Stranger, home: string): Promise<Outcome> {
  const { status, location: named } = await stranger.open(url, 'browser');
  const location = status >= 300 && status < 400 ? named : null;
  if (location) {
    const leadsTo = (path: string): boolean =>
      [location.origin, browserHomeOf(location.origin)].some((origin) => origin + location.pathname === home + path);
    const asked = webUrl(location.searchParams.get('rd') ?? '');
    if (leadsTo(SIGN_IN_PATH)) return { kind: 'signIn', asked };
    if (leadsTo(HAND_OVER_PATH)) return { kind: 'handOver', asked };
  }
  if (status >= 500 || status === 429) {
    const advice = "Check that Gatehouse and the portal are running, and read the proxy's log.";
    return { kind: 'unknown', trouble: `answers ${status}. ${advice}` };
  }
  // A browser gets the refusal as a page, and a script in a form that can be read.
  const message = status === 403 && refusalIn((await stranger.open(url, 'script')).body);
  return message ? { kind: 'refused', message } : { kind: 'answered', status, location };
}

/** `home` is Gatehouse's own address, with no slash at its end. */
export function outcomeAt(url: URL, stranger: Stranger, home: string): Promise<Outcome> {
  return read(url, stranger, home).catch((error: unknown) => {
    if (error instanceof NoReply) return { kind: 'unknown', trouble: error.message, isSilent: true };
    throw error;
  });
}
