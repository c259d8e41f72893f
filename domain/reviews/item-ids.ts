// An item's id is `REVIEW.SECTION.HOLDER`. It follows from what the item is about, so a start can be run again, and
// it sorts the items of one app, portal or group together. Stores keep these, so their form must not change.
import type { Scope } from '../access/scope.ts';
import { scopeKey } from '../access/scope-keys.ts';
import type { Subject } from '../subject.ts';
import type { Secrets } from '../system.ts';
import { fold } from '../text.ts';

type Digester = Pick<Secrets, 'digest'>;

/** Sorts as the name does, as far as plain ASCII can. */
const sortKey = (name: string, identity: string, secrets: Digester): string =>
  `${fold(name)
    .slice(0, 16)
    .replace(/[^a-z0-9]/g, '_')}-${secrets.digest(identity).slice(0, 16)}`;

export const SUPER_ADMINS_SECTION = 'a';

/** For the grants in an app or a portal or, with null, for those that reach across them. */
export const resourceSection = (resource: Scope | null, secrets: Digester): string =>
  resource ? `g${sortKey(Object.values(resource).join(), scopeKey(resource), secrets)}` : 'b';

export const groupSection = ({ uid, name }: Omit<Subject, 'kind'>, secrets: Digester): string =>
  `m${sortKey(name, uid, secrets)}`;

/** `identity` tells it from the section's other items. */
export const itemId = (review: string, section: string, holder: Subject, identity: string, secrets: Digester): string =>
  `${review}.${section}.${sortKey(holder.name, identity, secrets)}`;

export const reviewOfItem = (id: string): string => id.split('.', 1)[0] ?? '';
