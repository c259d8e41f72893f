import type { Membership } from '../groups/group.ts';
import { ROLE_USER } from './authority.ts';
import type { Factors } from './factors.ts';
import type { NameParts } from './name-parts.ts';
import type { PasswordLink } from './password-link.ts';

export const LOCAL_SOURCE = 'local';
/** The first administrator of `auth`, and the only user of `default`. */
export const FIRST_ADMIN_ID = 'apollo';

export const LANGUAGES = ['en', 'zh-CN'] as const;
export type Language = (typeof LANGUAGES)[number];

/** A password that someone else knows. It opens nothing but the way to choose another. */
export interface FirstPassword {
  readonly expiresAt: number | null;
}

/** When the source issued what the account has from it, by the source's own clock. */
export interface ClaimDates {
  readonly profile: number;
  readonly groups: number;
  /** The groups that were taken away at that very time. A JWT's time is in whole seconds, so it can not order those. */
  readonly withdrawnGroups: readonly string[];
}

/** How the person is shown and written to. */
interface Profile extends NameParts {
  readonly name: string | null;
  readonly email: string | null;
  /** An outside source's word for it. */
  readonly emailVerified?: boolean;
  /** The source that gave the address, if the account has been moved since. */
  readonly emailSource?: string | null;
  /** The address whose mailbox the person has shown to be theirs, by a link that only it received. */
  readonly provedEmail?: string | null;
  /** The last address that they gave themselves, as someone who manages users can. */
  readonly chosenEmail?: string;
  /** Those that would prove it. They open nothing. */
  readonly emailLinks?: readonly Pick<PasswordLink, 'secretHash' | 'expiresAt'>[];
  /** For mail. */
  readonly language?: Language;
}

/** What opens the account here. */
interface Credentials {
  /** Null when no password opens the account. */
  readonly passwordHash: string | null;
  readonly firstPassword?: FirstPassword | null;
  /** With these, a password alone opens nothing. */
  readonly factors?: Factors | null;
  readonly links?: readonly PasswordLink[];
}

/** Whether they may enter, and what they belong to. */
interface Standing {
  readonly enabled: boolean;
  /** Sorted. */
  readonly authorities: readonly string[];
  /** Sorted by uid. */
  readonly groups: readonly Membership[];
  /** As the source last reported them, with its prefix: `ldap:Admins`. */
  readonly outsideGroups: readonly string[];
  /** When the source began to report each of those, in their order. Null for one that 0.2.0 stored. */
  readonly outsideGroupDates?: readonly (number | null)[];
}

/** Where they come from, and how fresh its word is. */
interface Origin {
  /** Who owns the id: `local`, or the name of an identity source. */
  readonly source: string;
  /** The source's stable id for the person. Null for a local account, and until the first sign-in. */
  readonly subjectId: string | null;
  /** When the source last confirmed the person. */
  readonly checkedAt: number | null;
  /** When a source that can not be asked about a person last spoke for them. */
  readonly vouchedAt?: number | null;
  readonly claimDates?: ClaimDates | null;
  /** If the source reports a later date for their password, their sessions end. */
  readonly passwordSetAt?: number | null;
}

/** When they last signed in, and which of their sessions still count. */
interface SignIns {
  /** To the minute. */
  readonly lastSignInAt?: number;
  /** Sessions of an earlier epoch are over, so one write both changes a password and ends them. */
  readonly sessionEpoch: number;
  /** The one session that survives the latest change of epoch: the one that made the change. */
  readonly sparedSessionId: string | null;
}

/** What Gatehouse stores about a person. One read of it says whether they may enter and which groups they are in. */
export interface Account extends Profile, Credentials, Standing, Origin, SignIns {
  /** Grants, sessions and tokens point here and not at the name, so a name used again inherits nothing. */
  readonly uid: string;
  /** As first spelled; unique once folded. */
  readonly userId: string;
  readonly createdAt: number;
  /** Counts updates, so that two of them cannot overwrite each other. */
  readonly version: number;
}

type Essentials = Pick<Account, 'uid' | 'userId' | 'createdAt'>;

export function newAccount(fields: Essentials & Partial<Account>): Account {
  return {
    name: null,
    email: null,
    enabled: true,
    source: LOCAL_SOURCE,
    subjectId: null,
    passwordHash: null,
    authorities: [ROLE_USER],
    groups: [],
    outsideGroups: [],
    checkedAt: null,
    sessionEpoch: 0,
    sparedSessionId: null,
    version: 0,
    ...fields,
  };
}

export function mayEnter(account: Pick<Account, 'enabled' | 'authorities'>): boolean {
  return account.enabled && account.authorities.includes(ROLE_USER);
}

/** What an account needs to know of a session. */
interface SessionRef {
  readonly id: string;
  readonly userUid: string;
  readonly epoch: number;
}

export function isCurrentSession(session: SessionRef, account: Account): boolean {
  const isOfEpoch = session.epoch === account.sessionEpoch || session.id === account.sparedSessionId;
  return session.userUid === account.uid && isOfEpoch;
}

/** Only a session of this account that is still current can be spared, so sparing never reopens one. */
export function withSessionsEnded(account: Account, spare: SessionRef | null = null): Account {
  const sparedSessionId = spare && isCurrentSession(spare, account) ? spare.id : null;
  return { ...account, sessionEpoch: account.sessionEpoch + 1, sparedSessionId };
}

export function withPassword(
  account: Account,
  passwordHash: string,
  spare: SessionRef | null,
  firstPassword: FirstPassword | null = null,
): Account {
  return withSessionsEnded({ ...account, passwordHash, firstPassword }, spare);
}

/** No password opens it, here or in a directory. */
export const isPasswordless = ({ source, passwordHash }: Account): boolean =>
  source === LOCAL_SOURCE && passwordHash === null;

/** A local account that nothing opens yet. */
export function isUnclaimed(account: Account): boolean {
  return isPasswordless(account) && !account.factors;
}

/** A link was made for the account as it stood, and ends with any change to whose it is. */
export function withoutOutdatedLinks(before: Account, after: Account): Account {
  const holder = (it: Account): string => JSON.stringify([it.passwordHash, it.email, it.enabled, it.source]);
  const hasOldLinks = Boolean(after.links?.length) && after.links === before.links;
  return hasOldLinks && holder(before) !== holder(after) ? { ...after, links: [] } : after;
}

export function withEnabled(account: Account, enabled: boolean): Account {
  if (enabled === account.enabled) return account;
  return enabled ? { ...account, enabled } : withSessionsEnded({ ...account, enabled });
}

/** For an account of a directory: when it was last asked, it no longer knew or admitted the person. */
export const isDisowned = ({ subjectId, checkedAt }: Account): boolean => subjectId !== null && checkedAt === null;
