import { principalOfAccount } from '../../../domain/access/principal.ts';
import { GatehouseError } from '../../../domain/errors.ts';
import { addTo, batchesOf } from '../../../domain/lists.ts';
import { type Subject, userSubject } from '../../../domain/subject.ts';
import type { ApolloName } from '../../../domain/transfer/apollo-database.ts';
import type { ApolloRoleTable, RoleRow } from '../../../domain/transfer/apollo-roles.ts';
import { type Account, mayEnter } from '../../../domain/users/account.ts';
import { spellingOf } from '../../../domain/users/spelling.ts';
import type { Needs } from '../../needs.ts';

const ASKED_AT_ONCE = 8;

/** Someone who may enter. */
export interface Person {
  readonly subject: Subject;
  readonly name: string | null;
  readonly email: string | null;
  readonly createdAt: number;
  /** An import of this Apollo brought their account. */
  readonly isImported: boolean;
  readonly isSuperAdmin: boolean;
  /** Apollo's key for their name. Null for a name that it can not hold. */
  readonly key: string | null;
}

/** Everyone who may enter, as Apollo would tell them apart. */
export class People {
  readonly byKey = new Map<string | null, Person[]>();
  /** The keys of those who may not enter. Their session in Apollo may still be open. */
  readonly barred = new Set<string | null>();
  private readonly bySubjectKey = new Map<string, Person[]>();
  /** When the latest of the accounts that an import of this Apollo brought was made. */
  importedAt: number | undefined;

  add(person: Person, subjectKeys: readonly string[]): void {
    addTo(this.byKey, person.key, person);
    for (const key of subjectKeys) addTo(this.bySubjectKey, key, person);
  }

  /** A user, or the members of a group. */
  behind(subjectKey: string): readonly Person[] {
    return this.bySubjectKey.get(subjectKey) ?? [];
  }

  /** Whom a row means. Of several whom Apollo takes for one, only the one whose spelling it has. */
  holderOf({ holder, holderKey }: RoleRow): Person | undefined {
    const namesakes = this.byKey.get(holderKey) ?? [];
    return namesakes.length === 1 && !this.barred.has(holderKey)
      ? namesakes[0]
      : namesakes.find(({ subject }) => spellingOf(subject.name) === spellingOf(holder));
  }

  /** Whoever may enter under exactly this name, but for its case. */
  named({ name, key }: ApolloName): Person | undefined {
    return this.byKey.get(key)?.find(({ subject }) => spellingOf(subject.name) === spellingOf(name));
  }
}

export interface Recheck {
  /** The keys of those who hold a role in Apollo, have given one, or are a super admin there. */
  readonly holderKeys: ReadonlySet<string>;
  /** The subjects whose grants may make rows. */
  readonly subjectKeys: ReadonlySet<string>;
  /** After this time, the directory is asked about nobody else. */
  readonly until: number;
  onOutage(error: Error): void;
  onRefusal(userId: string, error: Error): void;
}

type Deps = Needs<'users' | 'signInMethods' | 'superAdmins' | 'clock' | 'accountStatusCheck'>;

export class PeopleReader {
  constructor(private readonly deps: Deps) {}

  async read(table: ApolloRoleTable, installationMark: string, recheck: Recheck): Promise<People> {
    const people = new People();
    const due: [Account, string | null][] = [];
    const add = (account: Account | null, key: string | null): void => {
      if (!account || !this.isIn(account)) return void people.barred.add(key);
      const { subjectKeys, isSuperAdmin } = principalOfAccount(account, this.deps.superAdmins);
      const { name, email, createdAt } = account;
      const isImported = account.uid.endsWith(installationMark);
      people.add({ subject: userSubject(account), name, email, createdAt, isImported, isSuperAdmin, key }, subjectKeys);
    };
    const matters = (account: Account, key: string): boolean =>
      recheck.holderKeys.has(key) ||
      principalOfAccount(account, this.deps.superAdmins).subjectKeys.some((it) => recheck.subjectKeys.has(it));
    for await (const batch of this.deps.users.scan()) {
      const keys = await table.keysOf(batch.map(({ userId }) => userId));
      for (const [i, account] of batch.entries()) {
        const key = keys[i] ?? null;
        if (account.uid.endsWith(installationMark))
          people.importedAt = Math.max(people.importedAt ?? 0, account.createdAt);
        if (key !== null && this.isDue(account) && matters(account, key)) due.push([account, key]);
        else add(account, key);
      }
    }
    // Someone who works in Apollo all day makes no request here, so nothing else would ask their directory.
    let isUp = true;
    for (const some of batchesOf(
      due.sort(([a], [b]) => (a.checkedAt ?? 0) - (b.checkedAt ?? 0)),
      ASKED_AT_ONCE,
    )) {
      const confirm = (account: Account): Promise<Account | null> =>
        this.deps.accountStatusCheck.confirm(account).catch((error: unknown) => {
          if (!(error instanceof GatehouseError)) throw error;
          if (error.code !== 'UNAVAILABLE') {
            recheck.onRefusal(account.userId, error);
            return null;
          }
          if (isUp) recheck.onOutage(error);
          isUp = false;
          return account;
        });
      const mayAsk = isUp && this.deps.clock.now() < recheck.until;
      await Promise.all(some.map(async ([account, key]) => add(mayAsk ? await confirm(account) : account, key)));
    }
    return people;
  }

  private isDue(account: Account): boolean {
    const interval = this.deps.signInMethods.source(account.source)?.recheck?.intervalMs;
    return (
      interval !== undefined && account.checkedAt !== null && this.deps.clock.now() - account.checkedAt >= interval
    );
  }

  /** An account that waits for its first sign-in has no groups yet, and keeps its roles meanwhile. */
  private isIn(account: Account): boolean {
    if (!mayEnter(account)) return false;
    if (account.subjectId === null) return true;
    const hasLeft = account.checkedAt === null && this.deps.signInMethods.source(account.source)?.recheck !== undefined;
    return !hasLeft && this.deps.signInMethods.admits(account);
  }
}
