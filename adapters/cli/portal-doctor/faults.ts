// What is wrong with one address, in words that say what to do.
import { unescape as decoded } from 'node:querystring';
import type { Area, Portal } from '../../../domain/portals/portal.ts';
import { quote } from '../../../domain/text.ts';
import { HAND_OVER_PATH } from '../../http/forward-auth/own-steps.ts';
import { type Outcome, SIGN_IN_PATH } from './outcome.ts';
import type { SecondPath, Tools, Visit } from './survey.ts';

export interface Fault {
  readonly url: URL;
  readonly seen: string;
  /** Faults of one area with the same advice are told as one. */
  readonly advice: string;
  readonly isWarning?: boolean;
}

export interface Scene extends Pick<Tools, 'locate'> {
  readonly portal: Portal;
  /** Gatehouse's own address. */
  readonly home: string;
  /** The session's cookie reaches the portal's host, so it needs no hand-over. */
  readonly sharesCookie: boolean;
}

type Answered = Extract<Outcome, { kind: 'answered' }>;

const LINES = 'the lines on its page in docs/integrations';
const TELL_THE_PATH = `The proxy must ask about the visitor's own path, before it strips or rewrites it. Give it ${LINES}.`;
const USE_PORTAL_ROUTE = `The proxy seems to ask /auth/forward or /auth/verify, which know no areas. Give it ${LINES}.`;

/** Without the query, which may hold a secret. */
const shown = ({ origin, pathname }: URL): string => origin + pathname;
const answerOf = ({ status, location }: Answered): string =>
  location ? `a redirect to ${shown(location)}` : `${status}`;
const isSuccess = (outcome: Outcome | null): boolean => outcome?.kind === 'answered' && outcome.status < 300;

async function askedAboutAnother(url: URL, asked: URL, { portal, locate }: Scene): Promise<Fault> {
  const { portal: owner, area } = await locate(asked);
  const where =
    owner && owner.uid !== portal.uid
      ? `, which belongs to the portal ${quote(owner.name)}`
      : area
        ? `, which is in the area ${quote(area.name)}`
        : '';
  const isOnHost = asked.origin === url.origin;
  return {
    url,
    seen: `Gatehouse was asked about another ${isOnHost ? 'path' : 'host'}. For ${url} it was ${shown(asked)}${where}.`,
    advice: isOnHost ? TELL_THE_PATH : `The proxy must name the host ${url.host} to Gatehouse.`,
  };
}

function refused(url: URL, message: string): Fault {
  const [, asked] = /^No portal has the address ("[^"]{1,300}")/.exec(message) ?? [];
  return {
    url,
    seen: asked
      ? `Gatehouse was asked about another address. For ${url} it was one at ${asked}, where it knows no portal.`
      : `Gatehouse refuses ${url} to everyone: ${message}`,
    advice: `The proxy must name the host ${url.host} and the visitor's own path, as ${LINES} do.`,
  };
}

/** A redirect that looks like Gatehouse's, but is to another address than the settings give it. */
function foreignSignIn(url: URL, { location }: Answered, { home }: Scene): Fault | null {
  const isAlike = [SIGN_IN_PATH, HAND_OVER_PATH].some((path) => location?.pathname.endsWith(path));
  if (!location?.searchParams.has('rd') || !isAlike) return null;
  return {
    url,
    seen: `${url} sends a stranger to ${shown(location)}, but Gatehouse is at ${home}.`,
    advice:
      'If that is Gatehouse, give the server and this command the same GATEHOUSE_PUBLIC_URL. If not, the address is not guarded.',
  };
}

function notGuarded(url: URL, outcome: Answered, { portal }: Scene): Fault {
  const seen = `${url} answers a stranger with ${answerOf(outcome)}, and does not send them to Gatehouse.`;
  const isStart = [portal.url, `${portal.url}/`].includes(url.href);
  // Proxies often answer for the start address themselves. If the portal did, the address below it fails.
  if (isStart && (outcome.status === 404 || outcome.location?.href.startsWith(`${portal.url}/`))) {
    const advice = 'That is safe if the proxy gives this answer itself. If the portal does, guard this address too.';
    return { url, seen, advice, isWarning: true };
  }
  const orPublic = portal.areas.some((area) => area.isPublic)
    ? ' If it has them, it may be asking about a rewritten path that is public.'
    : '';
  return {
    url,
    seen: `It is not guarded. ${seen}`,
    advice: `Have the proxy ask Gatehouse on every route to the portal, with ${LINES}. In nginx, they must stand above every rewrite.${orPublic}`,
  };
}

const untried = (url: URL, trouble: string): Fault => ({ url, seen: `It could not be tried: ${url}`, advice: trouble });

export async function faultInArea(area: Area, { url, outcome }: Visit, scene: Scene): Promise<Fault | null> {
  if (outcome.kind === 'unknown') return untried(url, outcome.trouble);
  if (outcome.kind === 'refused') return refused(url, outcome.message);
  if (outcome.kind === 'answered')
    return foreignSignIn(url, outcome, scene) ?? (area.isPublic ? null : notGuarded(url, outcome, scene));
  const { asked } = outcome;
  if (!asked) return { url, seen: `Gatehouse did not take ${url} for a portal's address.`, advice: USE_PORTAL_ROUTE };
  if (decoded(shown(asked)) !== decoded(shown(url))) return askedAboutAnother(url, asked, scene);
  if (!area.isPublic) return null;
  const advice = `If the portal does not ask for that itself, give the proxy ${LINES}.`;
  return { url, seen: `It is public, but ${url} sends a stranger to sign in.`, advice, isWarning: true };
}

export async function faultInHandOver({ url, outcome }: Visit, scene: Scene): Promise<Fault | null> {
  if (outcome.kind === 'unknown') return untried(url, outcome.trouble);
  if (outcome.kind === 'refused') return scene.sharesCookie ? null : refused(url, outcome.message);
  if (outcome.kind === 'answered') {
    const seen = `Nobody can sign in, since ${url} answers with ${answerOf(outcome)} and does not reach Gatehouse.`;
    const advice = `Have the proxy ask Gatehouse about all that is below ${new URL('.', url).pathname} too.`;
    return foreignSignIn(url, outcome, scene) ?? (scene.sharesCookie ? null : { url, seen, advice });
  }
  const { kind, asked } = outcome;
  if (kind === 'handOver')
    return !asked || asked.href === `${scene.portal.url}/` ? null : askedAboutAnother(url, asked, scene);
  if (asked && asked.href !== url.href) return askedAboutAnother(url, asked, scene);
  return { url, seen: `${url} leads to the sign-in page, and not to the hand-over.`, advice: USE_PORTAL_ROUTE };
}

/** The portal has such a page if it answers otherwise than for one that does not exist. */
export function faultInSecondPath({ url, fallsIn, outcome }: SecondPath, missingPage: Outcome | null): Fault | null {
  if (outcome?.kind === 'unknown') return untried(url, outcome.trouble);
  if (outcome?.kind !== 'answered' || outcome.status === 404) return null;
  const isAsMissing = missingPage?.kind === 'answered' && missingPage.status === outcome.status;
  if (isAsMissing && !isSuccess(outcome)) return null;
  const seen = `${url} is in the public area ${quote(fallsIn.name)}, and answers a stranger with ${answerOf(outcome)}.`;
  return isSuccess(outcome) && missingPage?.kind === 'answered' && !isSuccess(missingPage)
    ? { url, seen: `It has a second path that is not guarded. ${seen}`, advice: 'Add that path to the area.' }
    : { url, seen, advice: "If that is one of the area's pages, add the path to the area.", isWarning: true };
}
