import { letterOf } from '../../adapters/notices/letters.ts';
import { monthsAfter } from '../../domain/reviews/review.ts';
import { ALL, can, DAY, SHOP } from '../support/access.ts';
import { mailboxOf, SMTP } from '../support/mailbox.ts';
import { reasonOf, reviewing } from '../support/reviews.ts';
import { core, openCoreForTest } from './current-core.ts';

const { start, labels, decide, sweep, openShop } = reviewing(() => core);

let [ann, bob, mailbox] = [] as any[];
beforeEach(async () => {
  await openCoreForTest(SMTP);
  mailbox = mailboxOf(core);
  ({ ann, bob } = await openShop());
  await core.shell.saveUser({ userId: 'apollo', email: 'apollo@example.com' });
  await mailbox.take();
});

const after = (days) => {
  core.clock.advance(days * DAY);
  return sweep();
};
const mails = async () => (await mailbox.take()).map(({ to, kind }) => `${to.split('@')[0]} ${kind}`).sort();
const rounds = async () => (await core.admin.listReviews(ALL)).items;

test('reviewers are told, and reminded for as long as an item waits for them', async () => {
  await core.grant('cy', 'Master', { app: 'pay' });
  const review = await start(core.admin, { on: {} });
  expect(await mails()).toEqual(['ann reviewStarted', 'apollo reviewStarted']);
  const remindedOn = [];
  for (let day = 1; day <= 22; day++) {
    await after(1);
    await sweep();
    if (day === 13) for (const label of ['bob Viewer', 'ops Viewer']) await decide(ann, review, label, true);
    const sent = await mails();
    if (sent.length > 0) remindedOn.push([day, ...sent]);
  }
  expect(remindedOn.filter(([day]) => day !== 13)).toEqual([
    [7, 'ann reviewReminder', 'apollo reviewReminder'],
    [14, 'apollo reviewReminder'],
    [21, 'apollo reviewReminder'],
  ]);
  expect([remindedOn[1][0], await core.deps.reviewViews.overdue()]).toMatchObject([13, [{ id: review.id }]]);
  await core.admin.closeReview(review);
  await after(7);
  expect([await mails(), await core.deps.reviewViews.overdue()]).toEqual([[], []]);
});

test.each([{}, SHOP, { _portal: 'wiki' }])('someone who configures is told of a review of %j', async (on) => {
  await core.shell.savePortal({ name: 'wiki', url: 'https://wiki.test' });
  await core.shell.grantEntry({ portal: 'wiki', to: { user: 'cy' } });
  await core.grant('bob', 'Configure');
  await start(core.admin, { on });
  expect(await mails()).toContain('bob reviewStarted');
});

test("the mail is in both languages, links to the review, and keeps the review's name out of its subject", async () => {
  const { id } = await start(ann, { name: 'Click here', removeUndecided: true });
  const [notice] = await mailbox.take();
  const { subject, text } = letterOf(
    notice,
    { userId: 'ann', name: null, email: '' },
    { name: 'Acme', home: 'https://id.test/' },
  );
  expect(subject).toBe('Please review access at Acme / 请审查 Acme 的访问权限');
  for (const part of ['> Click here', `https://id.test/console/reviews?id=${id}`, 'will be removed', '将被移除'])
    expect(text).toContain(part);
});

test('the next round closes the last, has the items of its day, and skips the rounds that were missed', async () => {
  const first = await start(ann, { repeatMonths: 3, removeUndecided: true });
  await core.grant('cy', 'ModifyNamespace', SHOP);
  await after(80);
  expect(await rounds()).toHaveLength(1);
  await after(120);
  const [second, ...earlier] = await rounds();
  expect([second, earlier, await labels(ann, second), await can(bob, 'ViewConfig', SHOP)]).toMatchObject([
    {
      round: 2,
      dueAt: core.clock.time + 14 * DAY,
      nextAt: monthsAfter(first.startedAt, 9),
      starter: { userId: 'ann' },
    },
    [{ stage: 'closed', closer: { userId: '(gatehouse)' }, nextAt: null }],
    ['bob Viewer', 'cy ModifyNamespace', 'ops Viewer'],
    true,
  ]);
});

test('the next round removes what is undecided in an overdue one, if it starts on its day', async () => {
  await start(ann, { repeatMonths: 1, removeUndecided: true });
  await after(20);
  expect(await can(bob, 'ViewConfig', SHOP)).toBe(true);
  core.clock.time = (await rounds())[0].nextAt;
  await sweep();
  expect([(await rounds()).length, await can(bob, 'ViewConfig', SHOP)]).toEqual([2, false]);
});

test('a round that started late removes nothing when the next cuts it short', async () => {
  const { startedAt } = await start(ann, { repeatMonths: 1, removeUndecided: true });
  core.clock.time = monthsAfter(startedAt, 2) - DAY;
  await sweep();
  await after(1);
  expect([await rounds(), await can(bob, 'ViewConfig', SHOP)]).toMatchObject([
    [{ round: 3, removeUndecided: true }, { stage: 'closed', counts: { removed: 0 } }, { round: 1 }],
    true,
  ]);
});

test('a review that removes what is undecided closes on its date, and its series goes on', async () => {
  await start(ann, { repeatMonths: 1, removeUndecided: true });
  await after(13.9);
  expect(await can(bob, 'ViewConfig', SHOP)).toBe(true);
  await after(0.2);
  expect([await rounds(), await can(bob, 'ViewConfig', SHOP)]).toMatchObject([
    [{ stage: 'closed', closer: { userId: '(gatehouse)' } }],
    false,
  ]);
  await after(18);
  expect(await rounds()).toMatchObject([{ round: 2, stage: 'open' }, { round: 1 }]);
});

test.each([
  ['its starter has left', 14, false],
  ['no server ran on its date', 16, true],
])('such a review becomes overdue instead if %s', async (_, days, enabled) => {
  await start(ann, { removeUndecided: true });
  await core.shell.setUserEnabled({ userId: 'ann', enabled });
  await after(days);
  expect([await rounds(), await can(bob, 'ViewConfig', SHOP)]).toMatchObject([[{ isOverdue: true }], true]);
});

describe('an owner who has left their directory', () => {
  let dee: any;
  let leave: () => void;
  beforeEach(async () => {
    let identity = { source: 'corp', subjectId: 's1', userId: 'dee', email: 'dee@example.com', groups: [] };
    const find = async () => identity;
    await openCoreForTest({
      ...SMTP,
      profiles: ['auth', { name: 'corp', verifyPassword: find, recheck: { intervalMs: DAY, lookUp: find } }],
    });
    mailbox = mailboxOf(core);
    ({ bob } = await openShop());
    dee = await core.signIn('dee', 'any');
    await core.grant('dee', 'Master', SHOP);
    leave = () => {
      identity = null;
    };
  });

  test.each([true, false])('has nothing removed in their name (left: %s)', async (hasLeft) => {
    await start(dee, { removeUndecided: true });
    if (hasLeft) leave();
    await after(14);
    expect([await rounds(), await can(bob, 'ViewConfig', SHOP)]).toMatchObject([[{ isOverdue: hasLeft }], hasLeft]);
  });

  test('is told of no review, and a request goes to the super admins instead', async () => {
    await core.shell.saveUser({ userId: 'apollo', email: 'apollo@example.com' });
    await core.shell.setUserEnabled({ userId: 'ann', enabled: false });
    leave();
    core.clock.advance(DAY);
    expect(await can(core.shell, 'ViewConfig', SHOP, 'dee')).toBe(false);
    await mailbox.take();
    await start(core.admin);
    await bob.requestAccess({ role: 'Master', on: SHOP, minutes: 60, reason: 'Outage' });
    expect(await mails()).toEqual(['apollo accessRequested', 'apollo reviewStarted']);
  });
});

test('a round removes nothing in the name of a starter who has left', async () => {
  await start(ann, { repeatMonths: 1, removeUndecided: true });
  await core.shell.setUserEnabled({ userId: 'ann', enabled: false });
  core.clock.time = (await rounds())[0].nextAt;
  await sweep();
  expect([(await rounds()).length, await can(bob, 'ViewConfig', SHOP)]).toEqual([2, true]);
});

test('a repeat is stopped from any of its rounds, and the open one stays open', async () => {
  const first = await start(ann, { repeatMonths: 1 });
  await after(32);
  expect(await reasonOf(bob.stopRepeatingReview(first))).toBe('mayNotCloseReview');
  await ann.stopRepeatingReview(first);
  await ann.stopRepeatingReview(first);
  await after(90);
  expect([await rounds(), await core.auditWhere({ kind: 'review.repeat_stopped' })]).toMatchObject([
    [{ round: 2, stage: 'open', nextAt: null }, { round: 1 }],
    [{ actor: 'ann' }],
  ]);
});

test('a round is due before the next one starts, and the 31st becomes the last of a shorter month', async () => {
  expect(await reasonOf(start(ann, { repeatMonths: 1, dueAt: core.clock.time + 40 * DAY }))).toBe('reviewDueAfterNext');
  const later = [1, 2, 13].map((months) =>
    new Date(monthsAfter(Date.parse('2031-01-31T09:00Z'), months)).toISOString(),
  );
  expect(later).toEqual(['2031-02-28T09:00:00.000Z', '2031-03-31T09:00:00.000Z', '2032-02-29T09:00:00.000Z']);
});
