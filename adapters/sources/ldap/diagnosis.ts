import type { Finding } from '../../../domain/sources/identity-source.ts';
import { quote } from '../../../domain/text.ts';
import { Connection } from './connection.ts';
import { isSameName, ownName } from './dn.ts';
import { has } from './filters.ts';
import type { Groups } from './groups.ts';
import type { LdapOptions, ServerOptions } from './options.ts';
import { hasResult, Problem, RESULT } from './problems.ts';
import { isTiedByName, type UserEntry, valuesOf } from './user-entry.ts';
import type { Users } from './users.ts';

const LOOPBACK = /^ldap:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/;

export function plainTextWarning({ urls, startTls }: ServerOptions): string | undefined {
  const exposed = startTls ? [] : urls.filter((url) => url.startsWith('ldap:') && !LOOPBACK.test(url));
  if (exposed.length === 0) return undefined;
  return `Passwords travel in plain text to ${exposed.join(', ')}. Use ldaps://, or set GATEHOUSE_LDAP_START_TLS=true.`;
}

/** One run of `gatehouse doctor`: each server by itself, then the mapping and the person on the first that works. */
export class Diagnosis {
  private readonly findings: Finding[] = [];

  constructor(
    private readonly options: LdapOptions,
    private readonly users: Users,
    private readonly groups: Groups | undefined,
  ) {}

  async run(username: string | undefined): Promise<Finding[]> {
    const { groups } = this;
    let working: string | undefined;
    for (const url of this.options.servers.urls) {
      if (await this.attempt(url, (connection) => this.checkServer(connection))) working ??= url;
    }
    if (!working) return this.findings;
    if (groups) await this.attempt(working, (connection) => this.checkGroups(connection, groups));
    if (username !== undefined) await this.attempt(working, (connection) => this.show(connection, username.trim()));
    return this.findings;
  }

  private say(ok: boolean, message: string): void {
    // A directory's text must not steer the terminal.
    this.findings.push({ ok, message: message.replace(/\p{Cc}/gu, ' ') });
  }

  private async attempt(url: string, check: (connection: Connection) => Promise<void>): Promise<boolean> {
    try {
      await Connection.use(url, this.options.servers, check);
      return true;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.say(false, error.message);
      return false;
    }
  }

  private async checkServer(connection: Connection): Promise<void> {
    const { servers, users } = this.options;
    const someone = await this.users.requireAnyone(connection).catch(async (error: unknown) => {
      throw await this.withSuffixes(connection, error);
    });
    // Only a paged search meets the server's limits on pages.
    await this.users.search(connection, { keyword: '', includeDisabled: true, offset: 0, limit: 1 });
    const channel = connection.url.startsWith('ldaps:') ? 'TLS' : servers.startTls ? 'StartTLS' : 'plain text';
    const asker = servers.serviceAccount?.dn ?? 'an anonymous reader';
    this.say(true, `${connection.url} answers over ${channel} and shows people under ${users.base} to ${asker}.`);
    if (isTiedByName(someone.subjectId) && !isSameName(users.stableId, users.id)) {
      this.say(
        false,
        `${someone.dn} shows no ${users.stableId}, so a new entry with an old name would get the old account. ` +
          `Set GATEHOUSE_LDAP_STABLE_ID_ATTRIBUTE (to ${users.id}, to accept that).`,
      );
    }
  }

  /** Adds what the server does hold to the news that it lacks the base. */
  private async withSuffixes(connection: Connection, error: unknown): Promise<unknown> {
    if (!hasResult(error, RESULT.noSuchObject, RESULT.referral, RESULT.invalidDnSyntax)) return error;
    const query = { base: '', filter: has('objectClass'), attributes: ['namingContexts'] };
    const [root] = await connection.some(query, 1, 'base').catch(() => []);
    const suffixes = root ? valuesOf(root, 'namingContexts') : [];
    return suffixes.length > 0 ? new Problem(`${(error as Error).message} It holds ${suffixes.join('; ')}.`) : error;
  }

  private async checkGroups(connection: Connection, groups: Groups): Promise<void> {
    const { base, membership, allowed } = groups.options;
    try {
      await groups.requireAnyMember(connection);
    } catch (error) {
      // A directory may well have no groups. It is a fault only if the server refused, or sign-in rests on them.
      if (!(error instanceof Problem) || error.cause || allowed.length > 0) throw error;
      return this.say(true, `Nobody will have groups: ${error.message}`);
    }
    this.say(true, `Groups are found under ${base}, by ${membership}.`);
    const found = await groups.allowed(connection);
    for (const name of allowed) {
      const dns = found.map(({ dn }) => dn).filter((dn) => isSameName(ownName(dn).value, name));
      if (dns.length === 0) this.say(false, `GATEHOUSE_LDAP_ALLOWED_GROUPS names ${quote(name)}, which is no group.`);
      else if (dns.length === 1) this.say(true, `Members of ${dns[0]} may sign in.`);
      else
        this.say(
          false,
          `Several groups are called ${quote(name)}: ${dns.join('; ')}. Narrow GATEHOUSE_LDAP_GROUP_BASE.`,
        );
    }
  }

  private async show(connection: Connection, username: string): Promise<void> {
    const { base, filter, id, logins, status } = this.options.users;
    const found = await this.users.byLogin(connection, username);
    const [person] = found;
    if (!person) {
      const attributes = [id, ...logins].join(' or ');
      return this.say(false, `Nobody under ${base} who matches ${filter} has the ${attributes} ${quote(username)}.`);
    }
    if (found.length > 1) {
      const dns = found.map(({ dn }) => dn).join('; ');
      return this.say(false, `${quote(username)} can not sign in, since several entries have that name: ${dns}.`);
    }
    const shown = (text: string | null): string => (text === null ? 'none' : quote(text));
    this.say(true, `${quote(username)} is ${person.dn}.`);
    this.say(
      true,
      `Id ${quote(person.userId)}, name ${shown(person.name)}, email ${shown(person.email)}, tied by ${person.subjectId}.`,
    );
    if (!person.enabled) this.say(false, `They can not sign in, since ${status} says that they are disabled.`);
    if (this.groups) await this.showGroups(connection, this.groups, person);
  }

  private async showGroups(connection: Connection, groups: Groups, person: UserEntry): Promise<void> {
    const held = await groups.of(connection, person);
    this.say(true, `Groups: ${held.map(({ name }) => `ldap:${name}`).join('; ') || 'none'}.`);
    if (held.some(({ dn, name }) => dn === name)) {
      this.say(true, 'A group goes by its DN when another under GATEHOUSE_LDAP_GROUP_BASE has the same name.');
    }
    if (!groups.admits(held)) this.say(false, 'They can not sign in, being in none of GATEHOUSE_LDAP_ALLOWED_GROUPS.');
  }
}
