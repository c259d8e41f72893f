import type { Grant } from '../../domain/access/grant.ts';
import { batchesOf } from '../../domain/lists.ts';
import { type MailWriter, mailDraft, recipientOf } from '../../domain/notices/mail.ts';
import type { Recipient, ReviewNotice } from '../../domain/notices/mailer.ts';
import type { Message } from '../../domain/outbox/message.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { isOfCompany, isOverdue, isReminderDue, type Review } from '../../domain/reviews/review.ts';
import { subjectKey } from '../../domain/subject.ts';
import { type Account, isUnclaimed } from '../../domain/users/account.ts';
import type { Audience } from '../../domain/users/user-repository.ts';
import { audienceOf } from '../access/holders.ts';
import type { Needs } from '../needs.ts';
import type { ItemViews } from './item-views.ts';
import type { Reviewers } from './reviewers.ts';
import type { ScopeGrants } from './scope-grants.ts';

export const MAX_TOLD_REVIEWERS = 10_000;

interface Content {
  readonly writer: 'reviewNotices';
  readonly reviewId: string;
  /** The review's, once the mail is owed. A later reminder takes the place of one that has not gone out. */
  readonly toldAt: number;
  /** Who is told. */
  readonly uid: string;
}

interface Deps
  extends Needs<'reviews' | 'users' | 'grants' | 'policyFinder' | 'superAdmins' | 'accountStatusCheck' | 'clock'>,
    Needs<'mailer' | 'outbox'> {
  itemViews: ItemViews;
  reviewers: Reviewers;
  scopeGrants: ScopeGrants;
}

/** Tells and reminds reviewers by mail. One is stored for all who may be reviewers, and sent if an item waits for them. */
export class ReviewNotices implements MailWriter<Content> {
  constructor(private readonly deps: Deps) {}

  /** Of several instances, one does it. */
  async tellIfDue(review: Review): Promise<void> {
    const toldAt = this.deps.clock.now();
    if (!this.deps.mailer || !isReminderDue(review, toldAt)) return;
    const kind = review.toldAt === null ? 'reviewStarted' : 'reviewReminder';
    const drafts = [...(await this.addressesOfReviewers(review))].map(([uid, email]) =>
      mailDraft<Content>('reviews', kind, email, { writer: 'reviewNotices', reviewId: review.id, toldAt, uid }),
    );
    const mark = (it: Review): Review | null =>
      it.stage === 'open' && it.toldAt === review.toldAt ? { ...it, toldAt } : null;
    await this.deps.outbox.addAhead(drafts, async () => (await this.deps.reviews.change(review.id, mark)) !== null);
  }

  async recipientOf({ content: { reviewId, toldAt, uid } }: Message<Content>): Promise<Recipient | null> {
    const [review, account] = [await this.deps.reviews.find(reviewId), await this.deps.users.findByUid(uid)];
    if (review?.stage !== 'open' || review.toldAt !== toldAt || !account?.email || !this.canBeTold(account))
      return null;
    const isAwaited = await this.deps.itemViews.hasAny(this.deps.reviewers.ofAccount(account), review, 'pending');
    return isAwaited ? recipientOf(account, account.email) : null;
  }

  async noticeOf({ kind, content }: Message<Content>): Promise<ReviewNotice | null> {
    const review = await this.deps.reviews.find(content.reviewId);
    return (
      review && { kind: kind as ReviewNotice['kind'], review, isOverdue: isOverdue(review, this.deps.clock.now()) }
    );
  }

  /** By uid: the super admins, and those who configure or hand out a role there. Nobody else can decide an item. */
  private async addressesOfReviewers(review: Review): Promise<Map<string, string>> {
    const { grants, scopeGrants, policyFinder, superAdmins, clock } = this.deps;
    const holders = new Map<string, Pick<Grant, 'subject'>>();
    const note = async (batch: readonly Grant[]): Promise<void> => {
      const policy = await policyFinder.forGrants(batch);
      const configure = policy.permissionFor('configure');
      for (const { role, subject } of batch) {
        const configures = configure && policy.findRole(role)?.permissions.includes(configure);
        if (configures || policy.grantingPermissionsOf(role).length > 0) holders.set(subjectKey(subject), { subject });
      }
    };
    if (!isOfCompany(review)) await note(await grants.findCovering(review.scope, clock.now()));
    for await (const batch of scopeGrants.all(review.scope)) await note(batch);
    const addresses = new Map<string, string>();
    await this.addAddresses(audienceOf([], superAdmins), addresses);
    for (const batch of batchesOf([...holders.values()], MAX_PAGE_SIZE))
      await this.addAddresses(audienceOf(batch), addresses);
    return addresses;
  }

  private async addAddresses(audience: Audience, addresses: Map<string, string>): Promise<void> {
    for (let offset = 0, hasMore = true; hasMore && addresses.size < MAX_TOLD_REVIEWERS; offset += MAX_PAGE_SIZE) {
      const page = await this.deps.users.among(audience, { offset, limit: MAX_PAGE_SIZE });
      for (const account of page.items)
        if (account.email && this.canBeTold(account) && addresses.size < MAX_TOLD_REVIEWERS)
          addresses.set(account.uid, account.email);
      hasMore = page.hasMore;
    }
  }

  private canBeTold(account: Account): boolean {
    return !isUnclaimed(account) && this.deps.accountStatusCheck.isStillHere(account);
  }
}
