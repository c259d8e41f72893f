import { fold, quote } from '../../../domain/text.ts';
import { type Connection, narrowed, type Query } from './connection.ts';
import { dnKey, type NamePart, ownName } from './dn.ts';
import { equals, has } from './filters.ts';
import type { Branch, GroupOptions } from './options.ts';
import { Problem } from './problems.ts';
import { type UserEntry, valuesOf } from './user-entry.ts';

export interface Group {
  readonly dn: string;
  /** What follows `ldap:`. */
  readonly name: string;
}

/** RFC 4511's way to ask for the DN alone. */
const NO_ATTRIBUTES = ['1.1'];

/**
 * The searches for groups. A group goes by the first value in its DN. Groups that share that name go by their DNs
 * instead, so that whoever may create a group in one branch cannot take the grants of one in another.
 */
export class Groups {
  private readonly query: Query;

  constructor(
    readonly options: GroupOptions,
    private readonly users: Branch,
  ) {
    this.query = { base: options.base, filter: options.filter, attributes: NO_ATTRIBUTES };
  }

  async of(connection: Connection, person: UserEntry): Promise<Group[]> {
    const dns = await this.dnsOf(connection, person);
    const held = new Set(dns.map(dnKey));
    return (await this.called(connection, dns.map(ownName))).filter(({ dn }) => held.has(dnKey(dn)));
  }

  admits(groups: readonly Group[]): boolean {
    const held = new Set(groups.map(({ name }) => fold(name)));
    return this.options.allowed.length === 0 || this.options.allowed.some((name) => held.has(fold(name)));
  }

  /** The groups behind the names in the setting. */
  allowed(connection: Connection): Promise<Group[]> {
    const parts = this.options.allowed.flatMap((value) => ['cn', 'ou'].map((attribute) => ({ attribute, value })));
    return this.called(connection, parts);
  }

  /** Being in no allowed group says something about a person only if somebody could be in one. */
  async requireAnyAllowed(connection: Connection): Promise<void> {
    await this.requireAnyMember(connection);
    if (this.admits(await this.allowed(connection))) return;
    const names = this.options.allowed.map(quote).join(', ');
    throw new Problem(`${connection.url} has no single group by a name in GATEHOUSE_LDAP_ALLOWED_GROUPS: ${names}.`);
  }

  async requireAnyMember(connection: Connection): Promise<void> {
    const { membership } = this.options;
    const holders = membership === 'memberOf' ? { ...this.users, attributes: NO_ATTRIBUTES } : this.query;
    for (const query of [this.query, narrowed(holders, has(membership))]) {
      if ((await connection.some(query, 1)).length > 0) continue;
      throw new Problem(
        `${connection.url} shows nothing under ${query.base} that matches ${query.filter}. Check ` +
          'GATEHOUSE_LDAP_GROUP_BASE, GATEHOUSE_LDAP_GROUP_FILTER and GATEHOUSE_LDAP_GROUP_MEMBERSHIP (none, for no groups).',
      );
    }
  }

  private async dnsOf(connection: Connection, { dn, entry, userId }: UserEntry): Promise<string[]> {
    const { membership } = this.options;
    if (membership === 'memberOf') return valuesOf(entry, membership);
    const uids = valuesOf(entry, 'uid');
    // Of several uids only the user id counts, since another may be someone else's.
    const uid = uids.length === 1 && uids[0] ? uids[0] : userId;
    const filter = equals(membership, membership === 'memberUid' ? uid : dn);
    return (await connection.every(narrowed(this.query, filter))).map((group) => group.dn);
  }

  /** Every group that has one of these names. */
  private async called(connection: Connection, parts: readonly NamePart[]): Promise<Group[]> {
    // Grants compare folded names, which can be equal where the server's are not.
    const spellings = (value: string): string[] =>
      fold(value) === value.toLowerCase() ? [value] : [value, fold(value)];
    const filters = parts.flatMap(({ attribute, value }) =>
      [...new Set([attribute, 'cn'])].flatMap((it) => spellings(value).map((spelling) => equals(it, spelling))),
    );
    const found = (await connection.matching(this.query, filters)).map(({ dn }) => ({ dn, name: ownName(dn).value }));
    const counts = new Map<string, number>();
    for (const { name } of found) counts.set(fold(name), (counts.get(fold(name)) ?? 0) + 1);
    // A name that reads as a DN could pass for another group's.
    const isOwn = (key: string): boolean => counts.get(key) === 1 && !/^[^=]*=[^,]*,[^=]*=/.test(key);
    return found.map(({ dn, name }) => ({ dn, name: isOwn(fold(name)) ? name : dn }));
  }
}
