import { ALL, DAY, SHOP } from './access.ts';

/** An item in a few words, such as "bob Viewer" or "cy in ops". */
export function labelOf({ holder, access }) {
  if (access.kind === 'grant') return `${holder.name} ${access.roleName}`;
  return access.kind === 'membership' ? `${holder.name} in ${access.group.name}` : `${holder.name} super admin`;
}

/** Shorthands for reviews on the core that `current` gives. */
export function reviewing(current: () => any) {
  const itemsOf = async (who, { id }, filter = {}) =>
    (await who.listReviewItems({ review: id, ...ALL, ...filter })).items;
  const item = async (review, label) =>
    (await itemsOf(current().shell, review, { of: 'all' })).find((it) => labelOf(it) === label);
  return {
    itemsOf,
    item,
    start: (who, terms = {}) =>
      who.startReview({ name: 'Q1', on: SHOP, dueAt: current().clock.time + 14 * DAY, ...terms }),
    labels: async (who, review, filter = {}) => (await itemsOf(who, review, filter)).map(labelOf).sort(),
    statuses: async (review) =>
      Object.fromEntries((await itemsOf(current().shell, review, { of: 'all' })).map((it) => [labelOf(it), it.status])),
    decide: async (who, review, label, keep, note?) =>
      (await who.decideReviewItems({ ids: [(await item(review, label)).id], keep, note }))[0],
    sweep: () => current().deps.reviewSweeper.removeExpired(current().clock.time),
    /** ann runs the shop, bob and the group ops view it, and cy is in ops. */
    async openShop() {
      const core = current();
      const ann = await core.newUser('ann', { email: 'ann@example.com' });
      const bob = await core.newUser('bob', { email: 'bob@example.com', name: 'Bob B' });
      const cy = await core.newUser('cy', { email: 'cy@example.com' });
      await core.grant('ann', 'Master', SHOP);
      await core.shell.grantRole({ to: { user: 'bob' }, role: 'Viewer', on: SHOP, reason: 'Support' });
      await core.shell.createGroup({ name: 'ops' });
      await core.shell.addGroupMembers({ group: 'ops', userIds: ['cy'] });
      await core.grant({ group: 'ops' }, 'Viewer', SHOP);
      return { ann, bob, cy };
    },
  };
}

export const reasonOf = (promise: Promise<unknown>): Promise<string> =>
  promise.then(
    () => 'OK',
    (error) => error.reason ?? Promise.reject(error),
  );
