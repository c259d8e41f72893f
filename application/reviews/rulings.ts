import { OWNER_ROLE } from '../../domain/access/portal-roles.ts';
import { batchesOf, groupBy } from '../../domain/lists.ts';
import type { Review, ReviewStage, Ruling, Step } from '../../domain/reviews/review.ts';
import {
  canBecome,
  type Decision,
  holderId,
  type ItemState,
  isWaiting,
  type ReviewItem,
  stateOnceEnded,
} from '../../domain/reviews/review-item.ts';
import { ROLE_SUPER_ADMIN } from '../../domain/users/authority.ts';
import { raisingPortalVersion } from '../access/owner-changes.ts';
import type { AuditEvent } from '../audit/audit-trail.ts';
import { grantSnapshot } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { type Call, trustedCall } from '../use-case/call.ts';
import type { Held, HeldAccess } from './held-access.ts';
import { reviewEvent } from './review-events.ts';
import type { ReviewRemovals } from './review-removals.ts';

/** Keeps a review's record small. */
const MAX_UNFINISHED = 10;
/** On SQLite these are one commit, which holds the thread. */
const WRITTEN_TOGETHER = 100;

/** For the items whose access has ended in another way. */
export const endingSteps = (items: readonly ReviewItem[], held: Held): Step[] =>
  items.filter((it) => isWaiting(it) && !held.has(it.id)).map((it) => ({ itemId: it.id, state: stateOnceEnded(it) }));

/** What an unfinished ruling has just removed did not end in another way. */
function besides(unfinished: readonly Ruling[], ruling: Ruling): Ruling {
  const taken = new Set(unfinished.flatMap(({ steps }) => steps.map(({ itemId }) => itemId)));
  return { ...ruling, steps: ruling.steps.filter(({ itemId, state }) => state !== 'gone' || !taken.has(itemId)) };
}

/** What the close itself finds ended is dated by the close. */
function after(item: ReviewItem, step: Step, { decision, at }: Ruling, { closedAt }: Review): ReviewItem {
  const { state, use = item.use, spared } = step;
  if (state === 'gone' || state === 'done') return { ...item, state, endedAt: Math.min(at, closedAt ?? at) };
  return { ...item, state, use, decision, ...(spared && { spared }) };
}

interface Deps
  extends Needs<'reviews' | 'reviewItems' | 'portals' | 'clock' | 'secrets' | 'scheduler'>,
    Needs<'auditTrail' | 'grantManager' | 'accountWriter'> {
  heldAccess: HeldAccess;
  reviewRemovals: ReviewRemovals;
}

/** Makes every change to a review's items. A ruling is stored in the review first, and then anyone can carry it out. */
export class Rulings {
  constructor(private readonly deps: Deps) {}

  /** False if the review is no longer in the stage in which it was read. */
  async make(review: Review, steps: readonly Step[], decision: Decision | null, call: Call): Promise<boolean> {
    if (steps.length === 0) return true;
    const ruling = { id: this.deps.secrets.newId(), at: this.deps.clock.now(), decision, steps };
    const events = decision ? await this.eventsOf(review, steps, decision) : [];
    let stored: Ruling | undefined;
    await this.deps.auditTrail.change(call, events, async () => {
      stored = await this.store(review.id, review.stage, ruling);
      return stored !== undefined;
    });
    if (stored) await this.carryOut(review, stored, call);
    return stored !== undefined;
  }

  /** Carries out those that were cut off, or that another request is still working on. */
  async finish(review: Review, madeBy = Infinity): Promise<void> {
    for (const ruling of review.rulings)
      if (ruling.at <= madeBy) await this.carryOut(review, ruling, trustedCall('(gatehouse)'));
  }

  /** Notes which of the items in this state have ended in another way. */
  async settle(review: Review, state: 'pending' | 'task'): Promise<void> {
    for await (const items of this.deps.reviewItems.read({ review: review.id, state })) {
      const steps = endingSteps(items, await this.deps.heldAccess.of(items));
      if (!(await this.make(review, steps, null, trustedCall('(gatehouse)')))) return;
      await this.deps.scheduler.pauseIfDue();
    }
  }

  /** It names the holders, so that a search of the audit log for one of them finds it. */
  private async eventsOf(review: Review, steps: readonly Step[], { note }: Decision): Promise<AuditEvent[]> {
    const idsOf = (wanted: ItemState): string[] => steps.flatMap((it) => (it.state === wanted ? it.itemId : []));
    const [kept, removed, tasks] = [idsOf('kept'), idsOf('removed'), idsOf('task')];
    const ids = [...kept, ...removed, ...tasks];
    if (ids.length === 0) return [];
    const items = await this.deps.reviewItems.findByIds(ids);
    const named = (isGroup: boolean): string[] =>
      [...new Set(items.filter(({ holder }) => (holder.kind === 'group') === isGroup).map(holderId))].sort();
    const counts = { kept: kept.length, removed: removed.length, tasks: tasks.length };
    const details = { ...counts, holders: named(false), groups: named(true), ...(note && { note }) };
    return [reviewEvent('review.decided', review, details)];
  }

  private async store(id: string, stage: ReviewStage, ruling: Ruling): Promise<Ruling | undefined> {
    for (;;) {
      const changed = await this.deps.reviews.change(id, (review) => {
        const { rulings, rulingCount } = review;
        if (review.stage !== stage || rulings.length >= MAX_UNFINISHED) return null;
        return { ...review, rulings: [...rulings, besides(rulings, ruling)], rulingCount: rulingCount + 1 };
      });
      if (changed) return changed.rulings.at(-1);
      const review = await this.deps.reviews.find(id);
      if (review?.stage !== stage) return undefined;
      await this.finish(review);
    }
  }

  private async carryOut(review: Review, ruling: Ruling, call: Call): Promise<void> {
    const { reviews, reviewItems, scheduler } = this.deps;
    const removing = ruling.steps.filter(({ state }) => state === 'removed').map(({ itemId }) => itemId);
    const items = removing.length > 0 ? await reviewItems.findByIds(removing) : [];
    await this.takeAway(
      review,
      items.filter((item) => canBecome(item, 'removed')),
      ruling,
      call,
    );
    for (const steps of batchesOf(ruling.steps, WRITTEN_TOGETHER)) {
      await Promise.all(
        steps.map((step) =>
          reviewItems.change(step.itemId, (item) =>
            canBecome(item, step.state) ? after(item, step, ruling, review) : null,
          ),
        ),
      );
      await scheduler.pauseIfDue();
    }
    await reviews.change(review.id, (it) => {
      const rulings = it.rulings.filter(({ id }) => id !== ruling.id);
      return rulings.length < it.rulings.length ? { ...it, rulings } : null;
    });
  }

  /** By the same writers as any other revocation. */
  private async takeAway(review: Review, items: readonly ReviewItem[], { at }: Ruling, call: Call): Promise<void> {
    if (items.length === 0) return;
    const { heldAccess, reviewRemovals, grantManager, accountWriter, portals } = this.deps;
    await reviewRemovals.note(review, items, at);
    const held = await heldAccess.of(items);
    const grants = items.flatMap(({ id }) => held.get(id)?.grant ?? []);
    const revoke = (some: typeof grants): Promise<boolean> =>
      grantManager.revoke(some, call, (grant) => ({ ...grantSnapshot(grant), review: review.name }));
    const plain = grants.filter(({ role }) => role !== OWNER_ROLE);
    if (plain.length > 0) await revoke(plain);
    for (const grant of grants.filter(({ role }) => role === OWNER_ROLE))
      await raisingPortalVersion(portals, grant, () => revoke([grant]));
    const people = items.flatMap(({ id, access }) => {
      const account = held.get(id)?.account;
      return account ? { account, group: access.kind === 'membership' ? access.group : null } : [];
    });
    for (const some of groupBy(people, ({ group }) => group?.uid).values()) {
      const [accounts, group] = [some.map(({ account }) => account), some[0]?.group];
      if (group) await accountWriter.leave(accounts, group, call);
      else for (const account of accounts) await accountWriter.revokeAuthority(account, ROLE_SUPER_ADMIN, call);
    }
  }
}
