import type { RoleInScope } from '../../domain/access/grant.ts';
import { portalScope } from '../../domain/access/portal-roles.ts';
import type { Scope } from '../../domain/access/scope.ts';
import type { AuditEntry, AuditKind, Json, Snapshot } from '../../domain/audit/audit-entry.ts';
import type { Fact } from '../../domain/facts/fact.ts';
import * as known from '../../domain/facts/known-facts.ts';
import { type Subject, serviceSubject, userSubject } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import { isImportedTokenId } from '../../domain/tokens/consumer-token.ts';
import type { Service } from '../../domain/tokens/service.ts';
import type { Account } from '../../domain/users/account.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { factsOfEnding, factsOfSetUp, SET_UP_KINDS } from './changes.ts';

/** Deletions of users come first, since what a creation means depends on them. */
export const KINDS_WITH_FACTS: readonly AuditKind[] = [
  'user.deleted',
  ...SET_UP_KINDS,
  'group.members_added',
  'token.created',
  'token.rotated',
  'token.revoked',
  'grant.revoked',
  'grant.updated',
  'request.approved',
  'resource.deleted',
  'portal.updated',
  'portal.deleted',
  'data.imported',
];

/** Who has each of the names in some entries today. */
class Holders {
  private readonly accounts: ReadonlyMap<string, Account>;
  private readonly services: ReadonlyMap<string, Service>;

  constructor(accounts: readonly Account[], services: readonly Service[]) {
    this.accounts = new Map(accounts.map((it) => [fold(it.userId), it]));
    this.services = new Map(services.map((it) => [fold(SERVICE_PREFIX + it.name), it]));
  }

  /** Null if the name was a predecessor's at that time. */
  account(userId: string | null, at: number): Account | null {
    const account = this.accounts.get(fold(userId ?? ''));
    return account && account.createdAt <= at ? account : null;
  }

  /** The same for a user id or `service:NAME`. */
  subject(id: string | null, at: number): Subject | null {
    const [account, service] = [this.account(id, at), this.services.get(fold(id ?? ''))];
    if (account) return userSubject(account);
    return service && service.createdAt <= at ? serviceSubject(service) : null;
  }
}

const targetIdOf = ({ targetType, target }: AuditEntry): string | null =>
  targetType === 'service' ? SERVICE_PREFIX + target : target;

const roleIn = (snapshot: Snapshot | null): RoleInScope => ({
  role: String(snapshot?.role),
  scope: (snapshot?.scope ?? {}) as Scope,
});

/** An area is logged as its name, which may hold spaces, and then its marks and its paths. */
const areasIn = (snapshot: Snapshot | null): string[] =>
  ((snapshot?.areas ?? []) as string[]).map((line) => fold(line.split(/ \/| \((?:public|second factor)\)/)[0] ?? ''));

const namesIn = (list: Json | undefined): string[] => (Array.isArray(list) ? list.map(String) : []);

/** Those formats did not keep who added a member, or when, with the membership. */
function joiningsIn({ kind, at, actor: by, target, before, after, confirmed }: AuditEntry): Fact[] {
  if (target === null) return [];
  const terms = { by, at, confirmed };
  if (kind === 'group.members_added')
    return namesIn(after?.members).flatMap((userId) => known.groupsJoined(userId, { groups: [target], ...terms }));
  if (kind !== 'user.created' && kind !== 'user.updated') return [];
  const earlier = new Set(namesIn(before?.groups).map(fold));
  return known.groupsJoined(target, {
    groups: namesIn(after?.groups).filter((it) => !earlier.has(fold(it))),
    ...terms,
  });
}

/** Reads facts out of the audit entries that formats 1 and 2 wrote. */
export class LoggedFacts {
  constructor(private readonly deps: CoreNeeds<'accessPolicy' | 'users' | 'services' | 'facts'>) {}

  async factsIn(entries: readonly AuditEntry[]): Promise<Fact[]> {
    const ids = [...new Set(entries.flatMap((it) => [it.actor ?? [], targetIdOf(it) ?? []].flat()))];
    const names = ids.flatMap((id) => (id.startsWith(SERVICE_PREFIX) ? id.slice(SERVICE_PREFIX.length) : []));
    const holders = new Holders(await this.deps.users.findByUserIds(ids), await this.deps.services.findByNames(names));
    return [
      ...entries.flatMap((entry) => this.factsOf(entry, holders)),
      ...entries.flatMap(joiningsIn),
      ...(await this.ofDeletedUsers(entries)),
    ];
  }

  private factsOf(entry: AuditEntry, holders: Holders): Fact[] {
    const { kind, at, actor, targetType, target, before, after } = entry;
    const [by, holder] = [holders.subject(actor, at), holders.subject(targetIdOf(entry), at)];
    if (SET_UP_KINDS.includes(kind)) return factsOfSetUp(holders.account(target, at), by, at);
    switch (kind) {
      case 'user.deleted':
        return [(entry.setUp ? known.declaredUserDeleted : known.userDeleted)(target ?? '', at)];
      case 'token.created':
      case 'token.rotated':
        return holder?.kind === 'service' && by?.kind === 'user' ? [known.secretKnown(holder, by, at)] : [];
      case 'token.revoked':
        return isImportedTokenId(String(before?.id)) ? [known.tokenRevoked(String(before?.id), at)] : [];
      case 'grant.revoked':
      case 'grant.updated': {
        const grant = { ...roleIn(before), subject: { kind: targetType as Subject['kind'], name: target ?? '' } };
        const change = kind === 'grant.revoked' ? 'grantRevoked' : 'grantChanged';
        return factsOfEnding(this.deps.accessPolicy, change, grant, actor, at);
      }
      case 'request.approved':
        return holder ? [known.roleLent(holder, roleIn(after), at, Date.parse(String(after?.expiresAt)) || at)] : [];
      case 'data.imported':
        return after?.from === 'apollo' ? [known.apolloImported(at)] : [];
      default:
        return this.scopesDeletedBy(entry).flatMap((scope) => {
          const resource = this.deps.accessPolicy.resourceOf(scope);
          return resource ? known.scopeDeleted(resource, scope, at) : [];
        });
    }
  }

  private scopesDeletedBy({ kind, target, before, after }: AuditEntry): Scope[] {
    if (kind === 'resource.deleted') return [roleIn(before).scope];
    if (kind === 'portal.deleted') return [portalScope(target ?? '')];
    const kept = areasIn(after);
    return areasIn(before)
      .filter((area) => !kept.includes(area))
      .map((area) => portalScope(target ?? '', area));
  }

  private async ofDeletedUsers(entries: readonly AuditEntry[]): Promise<Fact[]> {
    const creations = entries.flatMap(({ kind, target, at }) =>
      kind === 'user.created' ? known.deletedUserCreated(target ?? '', at) : [],
    );
    if (creations.length === 0) return [];
    const deletions = await this.deps.facts.find(
      'userDeleted',
      creations.map(({ about }) => about),
    );
    const deletedAt = new Map(deletions.map(({ about, lastAt }) => [about, lastAt]));
    return creations.filter(({ about, lastAt }) => lastAt <= (deletedAt.get(about) ?? -1));
  }
}
