import type { RoleInScope } from '../../domain/access/grant.ts';
import type { Fact } from '../../domain/facts/fact.ts';
import { removalIn, removedByReview, roleDetail } from '../../domain/facts/known-facts.ts';
import { batchesOf } from '../../domain/lists.ts';
import type { Review } from '../../domain/reviews/review.ts';
import type { ReviewItem } from '../../domain/reviews/review-item.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import type { Needs } from '../needs.ts';

type Holder = Pick<Subject, 'kind' | 'uid'>;

/** A grant, with its role and scope as they are stored, or a person's place in a group. */
export type RemovableAccess =
  ({ readonly subject: Holder } & RoleInScope) | { readonly subject: Holder; readonly groupUid: string };

export interface ReviewRemoval {
  readonly reviewId: string;
  readonly reviewName: string;
  readonly at: number;
}

const whatOf = (access: RoleInScope | { readonly groupUid: string }): string =>
  'groupUid' in access ? `member ${access.groupUid}` : roleDetail(access);

/** Remembers what reviews have removed, so that nothing brings it back unasked. It outlasts the audit log. */
export class ReviewRemovals {
  constructor(private readonly deps: Needs<'facts' | 'factManager' | 'reviews' | 'resourceDates'>) {}

  /**
   * For each, in order: the latest review that removed it, or null. It does not say whether the access has been given
   * again since, so ask about what is missing now. A holder, group, app or portal inherits nothing from a namesake.
   */
  async of(accesses: readonly RemovableAccess[]): Promise<(ReviewRemoval | null)[]> {
    const latest = new Map<string, Fact>();
    for (const keys of batchesOf([...new Set(accesses.map(({ subject }) => subjectKey(subject)))])) {
      // No earlier release had reviews. `FactManager` would first bring over their facts, and a plan is to write nothing.
      for (const fact of await this.deps.facts.find('removedByReview', keys)) {
        const key = `${fact.about} ${removalIn(fact)[0]}`;
        if (fact.lastAt >= (latest.get(key)?.lastAt ?? 0)) latest.set(key, fact);
      }
    }
    const names = new Map<string, string>();
    for (const ids of batchesOf([...new Set([...latest.values()].map((fact) => removalIn(fact)[1]))]))
      for (const { id, name } of await this.deps.reviews.findByIds(ids)) names.set(id, name);
    const deletions = new Map<string, Promise<number>>();
    const removals: (ReviewRemoval | null)[] = [];
    for (const access of accesses) {
      const fact = latest.get(`${subjectKey(access.subject)} ${whatOf(access)}`);
      const counts = fact && ('groupUid' in access || (await this.deletedAt(access, deletions)) < fact.lastAt);
      const reviewId = counts && removalIn(fact)[1];
      removals.push(reviewId ? { reviewId, reviewName: names.get(reviewId) ?? '', at: fact.lastAt } : null);
    }
    return removals;
  }

  /** Call it ahead of the removal. */
  note({ id }: Review, items: readonly ReviewItem[], at: number): Promise<void> {
    return this.deps.factManager.note(
      items.flatMap(({ holder, access }) => {
        if (access.kind === 'superAdmin') return [];
        return removedByReview(
          holder,
          whatOf(access.kind === 'grant' ? access : { groupUid: access.group.uid }),
          id,
          at,
        );
      }),
    );
  }

  private deletedAt({ scope }: RoleInScope, known: Map<string, Promise<number>>): Promise<number> {
    const key = JSON.stringify(scope);
    const time = known.get(key) ?? this.deps.resourceDates.deletedAt(scope);
    known.set(key, time);
    return time;
  }
}
