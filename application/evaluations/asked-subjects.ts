import type { Principal } from '../../domain/access/principal.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import { isOpaqueId } from '../access/principal-resolver.ts';
import { byFoldedId } from '../accounts/account-manager.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';

/** A person, by username or by `sub`, or a service by name. */
export interface NamedSubject {
  readonly type: string;
  readonly id: string;
}

export const SERVICE_TYPE = 'service';
const PERSON_TYPES = ['user', 'identity'];

export const isPersonType = (type: string): boolean => PERSON_TYPES.includes(type);
export const isFound = (found: Principal | Explanation | undefined): found is Principal =>
  found !== undefined && 'subjectKeys' in found;

const mayBePerson = ({ type, id }: NamedSubject): boolean =>
  isPersonType(type) && id.trim() !== '' && !fold(id.trim()).startsWith(SERVICE_PREFIX);

type Accounts = ReadonlyMap<string, Account>;

/** Finds those whom a program asks about. Any number of them take the reads of one of each kind. */
export class AskedSubjects {
  constructor(private readonly deps: Needs<'users' | 'principalResolver'>) {}

  /** For each, the principal or why there is none. One who is named twice gives the same object twice. */
  async findAll(subjects: readonly NamedSubject[], { portal }: Call): Promise<(Principal | Explanation)[]> {
    const ids = [...new Set(subjects.filter(mayBePerson).map(({ id }) => id.trim()))];
    const byName = await this.named(ids);
    const bySub = portal?.client.subjectIsUserId ? null : await this.deps.principalResolver.withSubs(ids);
    const found = new Map<string, Promise<Principal | Explanation>>();
    return Promise.all(
      subjects.map((subject) => {
        const [key, id] = [`${subject.type.length} ${subject.type}${subject.id}`, subject.id.trim()];
        const finding = found.get(key) ?? this.principalOf(subject, byName.get(fold(id)), bySub?.get(id));
        found.set(key, finding);
        return finding;
      }),
    );
  }

  async find(subject: NamedSubject, { portal }: Call): Promise<Principal | Explanation> {
    if (!mayBePerson(subject)) return this.principalOf(subject);
    const id = subject.id.trim();
    const named = await this.deps.users.findByUserId(id);
    const maySub = !portal?.client.subjectIsUserId && isOpaqueId(id);
    const given = maySub ? await this.deps.principalResolver.withSub(id) : undefined;
    return await this.principalOf(subject, named ?? undefined, given);
  }

  /** From the accounts that have the id as their name, and as their `sub`. It does not tell an unknown person from one who is shut out. */
  private async principalOf(subject: NamedSubject, named?: Account, given?: Account): Promise<Principal | Explanation> {
    const { type, id } = subject;
    let principal: Principal | undefined;
    if (type === SERVICE_TYPE) principal = await this.deps.principalResolver.ofService(id);
    else if (!isPersonType(type))
      return because('unknownSubjectType', { type, known: [...PERSON_TYPES, SERVICE_TYPE] });
    else if (mayBePerson(subject)) {
      if (named && given && named.uid !== given.uid) return because('ambiguousSubject', { subject: id });
      principal = await this.deps.principalResolver.ofPerson(id, named ?? given);
    }
    return principal?.isActive ? principal : because('unusableSubject', { subject: id });
  }

  /** Stores answer a question for one account from their caches. */
  private async named(userIds: readonly string[]): Promise<Accounts> {
    const [first] = userIds;
    if (userIds.length > 1) return byFoldedId(await this.deps.users.findByUserIds(userIds));
    const account = first && (await this.deps.users.findByUserId(first));
    return byFoldedId(account ? [account] : []);
  }
}
