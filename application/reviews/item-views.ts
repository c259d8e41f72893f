import type { Review } from '../../domain/reviews/review.ts';
import { type ItemState, isWaiting, type ReviewItem, stateOnceEnded } from '../../domain/reviews/review-item.ts';
import { subjectKey } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import { audienceOf, firstCovering } from '../access/holders.ts';
import type { Needs } from '../needs.ts';
import type { Held, HeldAccess } from './held-access.ts';
import type { ItemUses } from './item-uses.ts';
import { isOwnItem, type Reviewer, type Reviewers } from './reviewers.ts';

const FEW = { offset: 0, limit: 20 };

export type ItemStatus = ItemState | 'undecided';

export interface ItemView extends ReviewItem {
  readonly status: ItemStatus;
  readonly isHeld: boolean;
  readonly isOutside: boolean;
  readonly isDecidable: boolean;
  readonly hasNoReviewer: boolean;
  readonly isHolderDisabled: boolean;
}

/** An open review shows what has ended before that has been noted in it. A closed one shows only what it holds. */
export function statusOfItem(item: ReviewItem, { stage }: Review, held: Held): ItemStatus {
  if (stage === 'closed') return item.state === 'pending' ? 'undecided' : item.state;
  return isWaiting(item) && !held.has(item.id) ? stateOnceEnded(item) : item.state;
}

interface Deps
  extends Needs<'users' | 'grants' | 'superAdmins' | 'policyFinder' | 'signInMethods' | 'clock' | 'scheduler'> {
  heldAccess: HeldAccess;
  itemUses: ItemUses;
  reviewers: Reviewers;
}

/** Joins stored items with how things stand. */
export class ItemViews {
  constructor(private readonly deps: Deps) {}

  async of(reviewer: Reviewer, review: Review, items: readonly ReviewItem[]): Promise<ItemView[]> {
    const { heldAccess, reviewers } = this.deps;
    const held = await heldAccess.of(items);
    const open = items.filter(
      ({ id, state }) => review.stage === 'open' && held.has(id) && ['pending', 'kept'].includes(state),
    );
    const decidable = new Set((await reviewers.itemsFor(reviewer, review, open, held)).map(({ id }) => id));
    const others = open.filter(({ id, state }) => state === 'pending' && !decidable.has(id));
    const orphans = new Set((await this.withNoReviewer(review, others, held)).map(({ id }) => id));
    const disabled = await this.disabledHolders(review.stage === 'closed' ? [] : items);
    return (await this.withLatestUse(review, items)).map((item) => ({
      ...item,
      status: statusOfItem(item, review, held),
      isHeld: held.has(item.id),
      isOutside: heldAccess.isOutside(item),
      isDecidable: decidable.has(item.id),
      hasNoReviewer: orphans.has(item.id),
      isHolderDisabled: disabled.has(item.holder.uid),
    }));
  }

  /** Only for what still waits for a decision. */
  async withLatestUse(review: Review, items: readonly ReviewItem[]): Promise<readonly ReviewItem[]> {
    if (review.stage === 'closed') return items;
    const fresh = await this.deps.itemUses.withUse(items.filter(({ state }) => state === 'pending'));
    const byId = new Map(fresh.map((item) => [item.id, item]));
    return items.map((item) => byId.get(item.id) ?? item);
  }

  /** Whether any item goes to the reviewer, or any that is still `pending`. */
  async hasAny(reviewer: Reviewer, review: Review, state?: 'pending'): Promise<boolean> {
    const { reviewers, heldAccess, scheduler } = this.deps;
    for await (const batch of reviewers.candidates(reviewer, review, state)) {
      const held = await heldAccess.of(batch);
      const items = state ? batch.filter(({ id }) => held.has(id)) : batch;
      if ((await reviewers.itemsFor(reviewer, review, items, held)).length > 0) return true;
      await scheduler.pauseIfDue();
    }
    return false;
  }

  /** Their uids, so that a namesake does not count. */
  private async disabledHolders(items: readonly ReviewItem[]): Promise<ReadonlySet<string>> {
    const names = new Set(items.flatMap(({ holder }) => (holder.kind === 'user' ? holder.name : [])));
    const accounts = names.size > 0 ? await this.deps.users.findByUserIds([...names]) : [];
    return new Set(accounts.filter(({ enabled }) => !enabled).map(({ uid }) => uid));
  }

  /** Any super admin but its holder could decide an item, so few have to be looked into. */
  private async withNoReviewer(review: Review, items: readonly ReviewItem[], held: Held): Promise<ReviewItem[]> {
    const { users, superAdmins, reviewers, signInMethods } = this.deps;
    if (items.length === 0 || signInMethods.isOpen) return [];
    const admins = (await users.among(audienceOf([], superAdmins), FEW)).items.map((it) => reviewers.ofAccount(it));
    const orphans: ReviewItem[] = [];
    for (const item of items.filter((it) =>
      admins.every((admin) => !admin.principal.isActive || isOwnItem(admin, it)),
    )) {
      const asked = (await this.ownersFor(item, held)).map((it) =>
        reviewers.itemsFor(reviewers.ofAccount(it), review, [item], held),
      );
      if ((await Promise.all(asked)).flat().length === 0) orphans.push(item);
    }
    return orphans;
  }

  /** Some who can hand out the item's role, or the first of its group's. */
  private async ownersFor({ id, access }: ReviewItem, held: Held): Promise<readonly Account[]> {
    const { grants, users, policyFinder, clock } = this.deps;
    const subjectKeys = access.kind === 'membership' ? [subjectKey(access.group)] : [];
    const grant =
      held.get(id)?.grant ?? (await grants.list({ subjectKeys }, { offset: 0, limit: 1 }, clock.now())).items[0];
    if (!grant) return [];
    const roles = (await policyFinder.forGrants([grant])).rolesThatGrant(grant);
    const { items } = await firstCovering(grants, grant.scope, roles, FEW.limit, clock.now());
    return (await users.among(audienceOf(items), FEW)).items;
  }
}
