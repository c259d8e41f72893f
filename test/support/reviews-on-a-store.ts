import { jest } from '@jest/globals';
import { ALL, can, DAY, failOnce, MINUTE, numbered, openAccessCore, SHOP } from './access.ts';
import { outcomeOf } from './core.ts';
import { reasonOf, reviewing } from './reviews.ts';

/** What rests on a store's conditional writes. Where two cores can share the store, `other` is a second instance. */
export function describeReviewsOn(newStore: () => string | Promise<string>) {
  let [core, other, ann, bob] = [] as any[];
  let [name, tests] = ['', 0];
  const { start: startAny, itemsOf, item, statuses, decide, sweep, openShop } = reviewing(() => core);
  const start = (who, terms = {}) => startAny(who, { name, ...terms });
  const listed = async () => (await core.shell.listReviews(ALL)).items.filter((it) => it.name === name);
  const countOf = async (kind) => (await core.auditWhere({ kind, target: name })).length;
  const sweepLater = () => {
    core.clock.advance(5 * MINUTE);
    return sweep();
  };

  // Opening a store is dear, so the tests share one, and each has a name of its own for its review.
  beforeAll(async () => {
    const store = await newStore();
    core = await openAccessCore({ store });
    other = store === 'memory:' ? core : await openAccessCore({ store, overrides: { Clock: core.clock } });
    ({ ann, bob } = await openShop());
  });
  afterAll(async () => {
    for (const it of new Set([core, other])) await it.close();
  });
  beforeEach(async () => {
    name = `Review ${++tests}`;
    for (const to of ['bob', { group: 'ops' }]) await core.grant(to, 'Viewer', SHOP);
    await core.shell.addGroupMembers({ group: 'ops', userIds: ['cy'] });
  });
  afterEach(() => jest.restoreAllMocks());

  test('a review that is started, repeated and closed on two instances at once is so once', async () => {
    await core.addPeople(numbered('用户', 120));
    await core.shell.addGroupMembers({ group: 'ops', userIds: numbered('用户', 120) });
    const onBoth = (work) => Promise.all([core, other].map(work)) as Promise<any[]>;
    const [review, twin] = await onBoth((it) => start(it.shell, { repeatMonths: 1, removeUndecided: true }));
    expect([twin.id, (await itemsOf(core.shell, review)).length]).toEqual([review.id, 124]);
    const closed = await onBoth((it) => it.shell.closeReview(review));
    expect(closed.map(({ counts }) => counts)).toMatchObject(Array(2).fill({ removed: 123, pending: 1, gone: 0 }));
    core.clock.advance(32 * DAY);
    await onBoth((it) => it.deps.reviewSweeper.removeExpired(core.clock.time));
    expect([
      (await listed()).map(({ round, stage }) => `${round} ${stage}`),
      await countOf('review.started'),
      await countOf('review.closed'),
    ]).toEqual([['2 open', '1 closed'], 2, 1]);
  });

  test('a start that is cut off takes no decision, and is finished by a repeat or by the sweep', async () => {
    for (const days of [1, 2]) {
      failOnce(core.deps.reviewItems, 'add', { after: 1 });
      expect(await outcomeOf(start(ann, { dueAt: core.clock.time + days * DAY }))).toBe('UNAVAILABLE');
      jest.restoreAllMocks();
    }
    const reviews = await listed();
    expect(reviews).toMatchObject([{ stage: 'starting' }, { stage: 'starting' }]);
    expect(await reasonOf(decide(ann, reviews[0], 'bob Viewer', true))).toBe('reviewStillStarting');
    expect(await start(ann, { dueAt: core.clock.time + DAY })).toMatchObject({ stage: 'open' });
    await sweepLater();
    for (const review of reviews)
      expect([await ann.findReview(review), await ann.readReviewProgress(review)]).toMatchObject([
        { stage: 'open' },
        { total: 4 },
      ]);
  });

  test.each([
    ['before the revocation', 'grants', 'remove', (review) => decide(ann, review, 'bob Viewer', false)],
    ['after the revocation', 'reviewItems', 'change', sweepLater],
    ['and then closed', 'grants', 'remove', (review) => other.shell.closeReview(review)],
  ])('a removal that is cut off %s is carried out, in the name of its reviewer', async (_, port, method, goOn) => {
    const review = await start(ann);
    failOnce(core.deps[port], method);
    expect(await outcomeOf(decide(ann, review, 'bob Viewer', false))).toBe('UNAVAILABLE');
    await goOn(review);
    expect([await item(review, 'bob Viewer'), await can(bob, 'ViewConfig', SHOP)]).toMatchObject([
      { status: 'removed', decision: { by: 'ann' } },
      false,
    ]);
  });

  test('a decision that the close overtakes is refused, and removes nothing', async () => {
    const review = await start(ann);
    const change = core.deps.reviews.change;
    jest.spyOn(core.deps.reviews, 'change').mockImplementationOnce(async (...args) => {
      await other.shell.closeReview(review);
      return change(...args);
    });
    expect([
      await reasonOf(decide(ann, review, 'bob Viewer', false)),
      (await statuses(review))['bob Viewer'],
      await can(bob, 'ViewConfig', SHOP),
      await countOf('review.decided'),
    ]).toEqual(['reviewClosed', 'undecided', true, 0]);
  });

  test('a decision that is just ahead of the close counts in it', async () => {
    const review = await start(ann, { removeUndecided: true });
    const change = core.deps.reviewItems.change;
    let closed;
    jest.spyOn(core.deps.reviewItems, 'change').mockImplementationOnce(async (...args) => {
      closed = await other.shell.closeReview(review);
      return change(...args);
    });
    await decide(ann, review, 'bob Viewer', true);
    expect([closed.counts, await can(bob, 'ViewConfig', SHOP)]).toMatchObject([{ kept: 1, removed: 2 }, true]);
  });

  test("a close that is cut off takes no decision, and the sweep finishes it with the closer's rights", async () => {
    const review = await start(ann, { removeUndecided: true });
    failOnce(core.deps.grants, 'remove');
    expect([await outcomeOf(ann.closeReview(review)), await reasonOf(decide(ann, review, 'bob Viewer', true))]).toEqual(
      ['UNAVAILABLE', 'reviewClosed'],
    );
    await sweepLater();
    expect(await statuses(review)).toEqual({
      'ann Master': 'undecided',
      'bob Viewer': 'removed',
      'cy in ops': 'undecided',
      'ops Viewer': 'removed',
    });
  });
}
