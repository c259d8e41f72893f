// A review that is under way, and the daily work that gives it some last uses to show.
import type { Call } from '../../../application/use-case/call.ts';
import type { UseCases } from '../../../application/use-cases.ts';
import { DAY_MS } from '../../../domain/durations.ts';
import { MAX_PAGE_SIZE } from '../../../domain/paging.ts';

const WORK = [
  { permission: 'ModifyNamespace', on: { app: 'shop', env: 'DEV' } },
  { permission: 'ReleaseNamespace', on: { app: 'shop', env: 'FAT' } },
  { permission: 'ReleaseNamespace', on: { app: 'shop', env: 'PRO' } },
  { permission: 'ModifyNamespace', on: { app: 'payments', env: 'DEV' } },
  { permission: 'ViewConfig', on: { app: 'warehouse' } },
];

/** They sign in, and never use their roles. */
const IDLE = ['noah.fischer', 'elena.petrova'];

/** What the company's portals would ask about someone in a day. */
export async function workForADay(useCases: UseCases, userId: string, admin: Call): Promise<void> {
  if (!IDLE.includes(userId)) await useCases.checkAccess({ questions: WORK, userId }, admin);
}

/** The auditor starts it. One owner has done her part, and the others have yet to begin. */
export async function startQuarterlyReview(useCases: UseCases, as: (username: string) => Promise<Call>): Promise<void> {
  const onCall = { to: { user: 'liu.yang' }, role: 'ModifyNamespace', on: { app: 'shop', env: 'UAT' } };
  await useCases.grantRole({ ...onCall, reason: 'Load tests before the sale' }, await as('li.wei'));
  const terms = { name: 'Quarterly review', on: {}, dueAt: Date.now() + 10 * DAY_MS, repeatMonths: 3 };
  const { id: review } = await useCases.startReview(terms, await as('farah.haddad'));
  const owner = await as('grace.kim');
  const { items } = await useCases.listReviewItems({ review, offset: 0, limit: MAX_PAGE_SIZE }, owner);
  for (const { id, holder } of items) {
    const keep = holder.name !== 'ben.carter';
    await useCases.decideReviewItems({ ids: [id], keep, note: keep ? undefined : 'He has moved to the shop.' }, owner);
  }
}
