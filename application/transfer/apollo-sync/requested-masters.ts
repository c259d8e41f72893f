import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import { endOf, type Grant, type RoleInScope, restingOn } from '../../../domain/access/grant.ts';
import { covers } from '../../../domain/access/scope.ts';
import { isLive } from '../../../domain/collection.ts';
import { type Fact, latestOf } from '../../../domain/facts/fact.ts';
import { roleIn } from '../../../domain/facts/known-facts.ts';
import { subjectKey } from '../../../domain/subject.ts';
import { fold } from '../../../domain/text.ts';
import { type RoleRow, ZONE_MS } from '../../../domain/transfer/apollo-roles.ts';
import type { FactManager } from '../../facts/fact-manager.ts';
import type { GrantBook } from './grant-book.ts';
import type { People, Person } from './people.ts';

interface AdoptionFacts {
  readonly book: GrantBook;
  readonly people: People;
  readonly now: number;
  readonly skewMs: number;
}

const MASTER_PERMISSION = 'AssignRole';

/** Tells a role that someone gave themselves in Apollo while they were a Master only through a request here. */
export class RequestedMasters {
  private readonly loans = new Map<Person, readonly Fact[]>();

  constructor(
    private readonly policy: AccessPolicy,
    private readonly facts: FactManager,
  ) {}

  /** The end that a grant for the row must have. Null if it need have none. */
  async limitOn(
    row: RoleRow,
    person: Person,
    app: string | undefined,
    { book, people, now, skewMs }: AdoptionFacts,
  ): Promise<Required<Pick<Grant, 'expiresAt' | 'requestId' | 'basisId'>> | null> {
    if (app === undefined || person.isSuperAdmin || fold(row.by ?? '') !== fold(person.subject.name)) return null;
    const isMaster = ({ role, scope }: RoleInScope): boolean =>
      covers(scope, { app }) && this.policy.roleIncludes(role, MASTER_PERMISSION);
    const isTheirs = (it: Grant): boolean =>
      !it.requestId && isLive(it, now) && people.behind(subjectKey(it.subject)).includes(person);
    const loans = (await this.loansOf(person)).filter((loan) => isMaster(roleIn(loan)));
    if (loans.length === 0 || latestOf(loans) < row.at - skewMs - ZONE_MS) return null;
    const masters = book.covering({ app }).filter(isMaster);
    if (masters.some(isTheirs)) return null;
    // The requested grant may have been revoked, or cut short, since.
    const held = masters.filter((it) => it.requestId && it.subject.uid === person.subject.uid);
    const [longest] = held.sort((a, b) => endOf(b) - endOf(a));
    return { ...restingOn(longest ?? {}), expiresAt: longest ? endOf(longest) : 0 };
  }

  private async loansOf(person: Person): Promise<readonly Fact[]> {
    const loans = this.loans.get(person) ?? (await this.facts.find('roleLent', [subjectKey(person.subject)]));
    this.loans.set(person, loans);
    return loans;
  }
}
