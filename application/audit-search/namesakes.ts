import type { AuditEntry } from '../../domain/audit/audit-entry.ts';
import { peopleIn } from '../../domain/audit/people.ts';
import { nameKey } from '../../domain/facts/known-facts.ts';
import { fold } from '../../domain/text.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import type { Needs } from '../needs.ts';

export interface FoundEntry extends AuditEntry {
  /** The users and services in it whose name has since passed to another, as the entry spells them. */
  readonly earlierNamesakes: readonly string[];
}

interface Holder {
  readonly uid: string;
  readonly createdAt: number;
}

/** Ids are made in the order of time, which settles it within a millisecond. */
const isBefore = ({ at, id }: AuditEntry, holder: Holder | undefined): boolean =>
  holder !== undefined && (at < holder.createdAt || (at === holder.createdAt && id < holder.uid));

/** The log goes by name, so it must say where a name meant someone else than it does today. */
export class Namesakes {
  constructor(private readonly deps: Needs<'users' | 'services' | 'factManager' | 'scheduler'>) {}

  async mark(entries: readonly AuditEntry[]): Promise<FoundEntry[]> {
    const { scheduler } = this.deps;
    const keys = new Set<string>();
    await scheduler.map(entries, (entry) => peopleIn(entry).map((name) => keys.add(fold(name))));
    const holders = new Map([...(await this.laterUsers([...keys])), ...(await this.services([...keys]))]);
    return scheduler.map(entries, (entry) => ({
      ...entry,
      earlierNamesakes: [...new Set(peopleIn(entry))].filter((name) => isBefore(entry, holders.get(fold(name)))),
    }));
  }

  /** Only where a user of the name was deleted, since a person can be refused a sign-in before they have an account. */
  private async laterUsers(keys: readonly string[]): Promise<[string, Holder][]> {
    const names = new Map(keys.map((name) => [nameKey({ kind: 'user', name }), name]));
    const deletions = names.size > 0 ? await this.deps.factManager.find('userDeleted', [...names.keys()]) : [];
    if (deletions.length === 0) return [];
    const accounts = await this.deps.users.findByUserIds(deletions.flatMap(({ about }) => names.get(about) ?? []));
    return accounts.map((account) => [fold(account.userId), account]);
  }

  private async services(keys: readonly string[]): Promise<[string, Holder][]> {
    const names = keys.flatMap((key) => (key.startsWith(SERVICE_PREFIX) ? key.slice(SERVICE_PREFIX.length) : []));
    const services = names.length > 0 ? await this.deps.services.findByNames(names) : [];
    return services.map((service) => [SERVICE_PREFIX + fold(service.name), service]);
  }
}
