import type { Principal } from '../../../domain/access/principal.ts';
import { nobody, principalOfAccount, principalOfService, subjectKeysOf } from '../../../domain/access/principal.ts';
import { EVERYONE } from '../../../domain/groups/group.ts';
import type { HistoryRepository } from '../../../domain/history/earlier-state.ts';
import { emailTag, memberTag, SERVICES_TAG, SUPER_ADMIN_TAG, userTag } from '../../../domain/history/tags.ts';
import { type Page, type PageRequest, slicePage } from '../../../domain/paging.ts';
import { implicitGroupSubject, type Subject, subjectKey } from '../../../domain/subject.ts';
import { compareText, fold } from '../../../domain/text.ts';
import type { Service, ServiceRepository } from '../../../domain/tokens/service.ts';
import { type Account, mayEnter, newAccount } from '../../../domain/users/account.ts';
import { SERVICE_PREFIX } from '../../../domain/users/user-fields.ts';
import type { UserRepository } from '../../../domain/users/user-repository.ts';
import { isAdmitted, type Rules } from '../../history/rules.ts';
import { commonBound, standingAt } from '../../history/states.ts';
import { batched } from '../../support/batching.ts';
import { emailKeyOf } from '../email-owners.ts';
import type { Held, PeopleAt, Stretch } from './moment.ts';
import type { StoredPeople } from './present.ts';

/** For those who have joined since, and so turn out not to count. */
const SPARE = 10;
const MAX_AT_ONCE = 2000;

const uidOf = ({ uid }: Account | Service): string => uid;
const keyOf = ({ userId }: Account): string => fold(userId);
const subjectsOf = (grants: readonly Held[] | null): Subject[] =>
  grants?.map(({ subject }) => subject) ?? [implicitGroupSubject(EVERYONE)];

export class PastPeople implements PeopleAt {
  private readonly findServices = batched(async (names: string[]): Promise<Service[]> => {
    const present = await this.serviceRepository.findByNames(names);
    const states = await this.history.find(
      names.map((name) => userTag(SERVICE_PREFIX + name)),
      this.at,
    );
    return standingAt(this.at, present, states, uidOf);
  });

  constructor(
    private readonly stored: StoredPeople,
    private readonly users: UserRepository,
    private readonly serviceRepository: ServiceRepository,
    private readonly history: HistoryRepository,
    private readonly rules: Rules,
    private readonly at: number,
  ) {}

  /** Whoever had that name, or `service:NAME`. */
  async principal(userId: string): Promise<Principal> {
    const key = fold(userId.trim());
    if (key.startsWith(SERVICE_PREFIX)) return this.ofService(key.slice(SERVICE_PREFIX.length));
    const present = await this.users.findByUserId(userId.trim());
    const [account] = await this.named([key], present ? [present] : []);
    if (!account) return nobody(userId);
    const principal = principalOfAccount(account, this.rules.superAdmins);
    return isAdmitted(account, this.rules) ? principal : { ...principal, isActive: false };
  }

  async among(grants: readonly Held[], page: PageRequest, isOfHoldersOnly = false): Promise<Page<Account>> {
    const holders = new Set(grants.map(({ subject }) => subjectKey(subject)));
    const counts = (it: Account): boolean => !isOfHoldersOnly || subjectKeysOf(it).some((key) => holders.has(key));
    const needed = page.offset + page.limit + 1;
    const found: Account[] = [];
    for (let key: string | null = '', limit = needed + SPARE; key !== null && found.length < needed; limit *= 2) {
      const stretch: Stretch = await this.after(grants, key, Math.min(limit, MAX_AT_ONCE));
      found.push(...stretch.accounts.filter(counts));
      key = stretch.next;
    }
    return slicePage(found, page);
  }

  /**
   * The folded names of all who may have been among them, then or since, and the accounts of those who still are. Any other
   * has a state that is tagged with what they lost.
   */
  async candidatesAfter(
    grants: readonly Held[] | null,
    key: string,
    limit: number,
  ): Promise<Stretch & { readonly names: readonly string[] }> {
    const present = await this.stored.after(grants, key, limit);
    const changed = await this.history.list(this.tagsOf(subjectsOf(grants)), this.at, limit, key);
    const next = commonBound([present.next ?? false, changed.hasMore && changed.items.at(-1)?.holderKey]);
    const isKnown = (name: string): boolean => next === null || compareText(name, next) <= 0;
    const accounts = present.accounts.filter((account) => isKnown(keyOf(account)));
    const names = [...accounts.map(keyOf), ...changed.items.map((state) => state.holderKey).filter(isKnown)];
    return { accounts, names, next };
  }

  async after(grants: readonly Held[] | null, key: string, limit: number): Promise<Stretch> {
    const { accounts: stored, names, next } = await this.candidatesAfter(grants, key, limit);
    const holders = new Set(subjectsOf(grants).map(subjectKey));
    const wasAmong = (it: Account): boolean =>
      this.rules.superAdmins.includes(it) || subjectKeysOf(it).some((own) => holders.has(own));
    const accounts = (await this.named(names, stored)).filter((account) => mayEnter(account) && wasAmong(account));
    return { accounts: accounts.sort((a, b) => compareText(keyOf(a), keyOf(b))), next };
  }

  async withUserIds(userIds: readonly string[]): Promise<Account[]> {
    return this.named(userIds, await this.stored.withUserIds(userIds));
  }

  /** Whoever had one either still has it, or has a state that is tagged with it. */
  async withEmails(emails: readonly string[]): Promise<Account[]> {
    const present = await this.stored.withEmails(emails);
    const changed = await this.history.find(emails.map(emailTag), this.at);
    const accounts = await this.named([...present.map(keyOf), ...changed.map((state) => state.holderKey)], present);
    const wanted = new Set(emails.map(fold));
    return accounts.filter((account) => wanted.has(emailKeyOf(account)));
  }

  async services(): Promise<Service[]> {
    const present = await this.stored.services();
    return standingAt(this.at, present, await this.history.find([SERVICES_TAG], this.at), uidOf);
  }

  async ofService(name: string): Promise<Principal> {
    const service = (await this.findServices(name.trim())).find((it) => fold(it.name) === fold(name.trim()));
    return service ? principalOfService(service) : nobody(SERVICE_PREFIX + name);
  }

  private tagsOf(subjects: readonly Subject[]): string[] {
    const ofSubject = (it: Subject): string | never[] =>
      it.kind === 'user' ? userTag(it.name) : it.kind === 'group' ? memberTag(subjectKey(it)) : [];
    return [
      ...new Set([SUPER_ADMIN_TAG, ...this.rules.superAdmins.userIds.map(userTag), ...subjects.flatMap(ofSubject)]),
    ];
  }

  private async named(names: readonly string[], present: readonly Account[]): Promise<Account[]> {
    const states = names.length > 0 ? await this.history.find([...new Set(names)].map(userTag), this.at) : [];
    return standingAt(this.at, present, states, uidOf).map(newAccount);
  }
}
