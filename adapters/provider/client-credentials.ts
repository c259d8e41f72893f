// Clients name themselves in HTTP Basic, in the form or in both, and not all of them encode Basic as OAuth asks.
import { unescape as percentDecoded } from 'node:querystring';

export interface Basic {
  readonly clientId: string;
  /** Form-decoded, as OAuth has it. */
  readonly secret: string;
  /** The same, taken letter by letter. */
  readonly secretAsSent: string;
}

const BASIC = /^basic(?:\s+(\S+)|$)/i;

const formDecoded = (text: string): string => (/[%+]/.test(text) ? percentDecoded(text.replaceAll('+', ' ')) : text);

/** Null for any other scheme, since a page's library may add its access token to every request. */
export function basicIn(authorization: string | undefined): Basic | null {
  const match = BASIC.exec(authorization?.trim() ?? '');
  if (!match) return null;
  const pair = Buffer.from(match[1] ?? '', 'base64').toString();
  const colon = pair.indexOf(':');
  const [clientId, secretAsSent] = colon < 0 ? [pair, ''] : [pair.slice(0, colon), pair.slice(colon + 1)];
  return { clientId: formDecoded(clientId), secret: formDecoded(secretAsSent), secretAsSent };
}

/** Adds what the form lacks. Where the two disagree, the library finds a parameter twice, and refuses. */
export function withCredentials(form: URLSearchParams, basic: Basic | null): URLSearchParams {
  const joined = new URLSearchParams(form);
  if (basic?.clientId && form.get('client_id') !== basic.clientId) joined.append('client_id', basic.clientId);
  if (basic?.secret && ![basic.secret, basic.secretAsSent].includes(form.get('client_secret') ?? ''))
    joined.append('client_secret', basic.secret);
  return joined;
}
