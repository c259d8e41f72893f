import type { FactKind } from '../../../domain/facts/fact.ts';
import { type Subject, serviceSubject, subjectKey, userSubject } from '../../../domain/subject.ts';
import type { Service } from '../../../domain/tokens/service.ts';
import type { Account } from '../../../domain/users/account.ts';
import type { FactManager } from '../../facts/fact-manager.ts';
import type { CoreNeeds } from '../../use-case/environment.ts';

const keyOf = (service: Service): string => subjectKey(serviceSubject(service));

/** Tells as whom else someone may be able to act. */
export class SharedCredentials {
  constructor(private readonly deps: CoreNeeds<'services' | 'users'> & { factManager: FactManager }) {}

  /** The services that the person made, or whose tokens they made or rotated. */
  async servicesOf(account: Account): Promise<Service[]> {
    const isTheirs = ({ createdBy, createdAt }: Service): boolean =>
      createdBy === account.userId && createdAt >= account.createdAt;
    const known: Service[] = [];
    for await (const batch of this.deps.services.scan()) {
      const keys = await this.knownTo(subjectKey(userSubject(account)), 'secretKnown', batch.map(keyOf));
      known.push(...batch.filter((service) => isTheirs(service) || keys.has(keyOf(service))));
    }
    return known;
  }

  /** The other way round: those who made the service, or made or rotated one of its tokens. */
  async peopleBehind(subject: Subject): Promise<Account[]> {
    const { services, users, factManager } = this.deps;
    const service = await services.findByUid(subject.uid);
    const maker = service && (await users.findByUserId(service.createdBy));
    const facts = await factManager.find('secretKnown', [subjectKey(subject)]);
    const people = await Promise.all(facts.map(({ detail }) => users.findByUid(detail.slice(detail.indexOf(':') + 1))));
    return [...people, maker && maker.createdAt <= service.createdAt ? maker : null].filter((it) => it !== null);
  }

  /** Whether the user or service with this key has made or changed any of these accounts, or set a password or link. */
  async hasSetUpAny(key: string, userIds: readonly string[]): Promise<boolean> {
    const keys = (await this.deps.users.findByUserIds(userIds)).map((account) => subjectKey(userSubject(account)));
    return (await this.knownTo(key, 'accountSetUp', keys)).size > 0;
  }

  private async knownTo(key: string, kind: FactKind, candidates: readonly string[]): Promise<Set<string>> {
    const facts = await this.deps.factManager.find(kind, candidates);
    return new Set(facts.filter(({ detail }) => detail === key).map(({ about }) => about));
  }
}
