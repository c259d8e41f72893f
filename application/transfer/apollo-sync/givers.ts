import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import { isLive } from '../../../domain/collection.ts';
import { subjectKey } from '../../../domain/subject.ts';
import type { ApolloGift, ApolloGiver } from '../../../domain/transfer/apollo-database.ts';
import { ZONE_MS } from '../../../domain/transfer/apollo-roles.ts';
import { spellingOf } from '../../../domain/users/spelling.ts';
import type { Remarks } from '../apollo/job.ts';
import { LeaversGifts, rightToGive } from '../apollo/leavers-gifts.ts';
import type { SyncMarks } from '../apollo/sync-marks.ts';
import type { AppPlan } from './apps.ts';
import type { GrantBook } from './grant-book.ts';
import type { People } from './people.ts';

const ONLY_HERE = 'They are a super admin here. In Apollo only its setting superAdmin makes one.';
const ONLY_THERE =
  "Apollo's setting superAdmin lists this name, and it is no super admin's here. Whoever has it may do anything there.";
const STILL_NAMED =
  "Apollo's setting superAdmin lists this name, and nobody of this name may enter here. With a session that is still open there, they may do anything. Take the name out.";
const LEAVERS_CONSUMER =
  'Someone who may not enter here made this consumer or gave it a role, and may know its token. Check it in Apollo.';

interface GiverFacts {
  readonly people: People;
  readonly book: GrantBook;
  readonly apps: AppPlan;
  /** Apollo's. They are a setting, which a sync does not write, and Apollo compares that list exactly. */
  readonly superAdmins: readonly string[];
  readonly now: number;
  readonly skewMs: number;
}

/** Tells which of those who give roles in Apollo have left. */
export class Givers {
  constructor(
    private readonly facts: GiverFacts,
    private readonly policy: AccessPolicy,
  ) {}

  judge(gifts: readonly ApolloGift[], marks: SyncMarks | null, isUnseen: (gift: ApolloGift) => boolean): LeaversGifts {
    const { newlyTied } = this.facts.apps;
    const tied = new Set([...newlyTied].map((app) => app.toLowerCase()));
    return new LeaversGifts(gifts, {
      earlier: marks?.refused ?? [],
      isNew: (gift) => isUnseen(gift) || tied.has(gift.roleName.split('+')[1]?.toLowerCase() ?? ''),
      isNewApp: (app) => tied.has(app.toLowerCase()),
      giverHasLeft: (gift) => this.hasLeft(gift.giver) || (marks !== null && this.isPredecessors(gift)),
      hasOwnRight: ({ giver }, app) => this.hasOwnRight(giver, app),
    });
  }

  remarkOnSuperAdmins(leftOut: Remarks, attention: Remarks): void {
    const { people, superAdmins } = this.facts;
    const everyone = [...people.byKey.values()].flat();
    const here = everyone.flatMap(({ subject, isSuperAdmin }) => (isSuperAdmin ? subject.name : []));
    const spellings = new Set(everyone.map(({ subject }) => spellingOf(subject.name)));
    for (const name of here.filter((it) => !superAdmins.includes(it))) leftOut.add('users', ONLY_HERE, name);
    for (const name of superAdmins.filter((it) => !here.includes(it)))
      attention.add('users', spellings.has(spellingOf(name)) ? ONLY_THERE : STILL_NAMED, name);
  }

  remarkOnConsumers(givers: readonly { consumer: string; giver: ApolloGiver }[], attention: Remarks): void {
    const labels = givers.flatMap(({ consumer, giver }) =>
      this.hasLeft(giver) ? `${consumer} (by ${giver.name})` : [],
    );
    for (const label of new Set(labels)) attention.add('services', LEAVERS_CONSUMER, label);
  }

  /** Nothing is left here of a deleted account, so it shows as a person whom only Apollo knows. */
  private hasLeft(giver: ApolloGiver): boolean {
    const { people, superAdmins } = this.facts;
    return !people.named(giver) && (giver.isPerson || people.barred.has(giver.key) || superAdmins.includes(giver.name));
  }

  /** The row is older than the account that has its giver's name now. */
  private isPredecessors({ giver, at }: ApolloGift): boolean {
    const person = this.facts.people.named(giver);
    return person !== undefined && !person.isImported && at - this.facts.skewMs + ZONE_MS < person.createdAt;
  }

  private hasOwnRight(giver: ApolloGiver, app: string | undefined): boolean {
    const { people, book, superAdmins, now } = this.facts;
    if (superAdmins.includes(giver.name)) return true;
    const person = people.named(giver);
    const { scope, permission } = rightToGive(app);
    return book
      .covering(scope)
      .filter((it) => isLive(it, now) && this.policy.roleIncludes(it.role, permission))
      .some(({ subject }) => people.behind(subjectKey(subject)).some((it) => it === person));
  }
}
