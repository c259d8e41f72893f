import { readFileSync } from 'node:fs';
import { trustedCall } from '../../../application/use-case/call.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { PASSWORD, startGatehouse, TestClock } from '../../support/gatehouse.ts';
import { can, signedInTab } from './tab.ts';

const DAY = 86_400_000;
const SHOP = { app: 'shop' };
const PHONE = { locale: 'zh-CN', colorScheme: 'dark', viewport: { width: 360, height: 740 }, hasTouch: true };

let server;
const run = (name, input) => server.useCases[name](input, trustedCall('(shell)'));
const view = (userId) => can(server, userId, 'ViewConfig', SHOP);
const focused = (tab) => tab.page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.textContent');

/** Ann owns the shop, which bob, cyd and dee view. Only bob has done so. Eve is an auditor. */
beforeEach(async () => {
  const clock = new TestClock();
  clock.advance(-40 * DAY);
  server = forThisTest(await startGatehouse({ overrides: { Clock: clock }, superAdmins: ['root'] }));
  for (const userId of ['ann', 'bob', 'cyd', 'dee', 'eve', 'root'])
    await run('saveUser', { userId, password: PASSWORD });
  await run('registerResource', { scope: SHOP, owner: 'ann' });
  await run('grantRole', { to: { user: 'eve' }, role: 'Auditor', on: {} });
  for (const user of ['bob', 'cyd', 'dee'])
    await run('grantRole', { to: { user }, role: 'Viewer', on: SHOP, reason: `For ${user}'s work` });
  clock.advance(40 * DAY);
  await run('checkAccess', { questions: [{ permission: 'ViewConfig', on: SHOP }], userId: 'bob' });
});

async function startReview(terms = {}) {
  const { id } = await run('startReview', { name: 'Q1', on: SHOP, dueAt: Date.now() + DAY, ...terms });
  return { id, path: `/console/reviews?id=${id}` };
}

async function press(tab, ...keys) {
  for (const key of keys) await tab.page.keyboard.press(key);
  await tab.settle();
}

test('an auditor starts a review, decides nothing, closes it and takes the evidence', async () => {
  const tab = await signedInTab(server.url, 'eve', '/console/reviews');
  await tab.press('Start a review');
  await tab.fill({ Name: 'Q1', Scope: 'app', app: ' ', Repeats: 'Every 3 months' });
  expect([await tab.flaws(), await tab.texts('dialog .checkbox')]).toEqual([[], []]);
  await tab.press('Start');
  expect(await tab.faultOf('app')).toBe('Say which one.');
  await tab.fill({ app: 'shop', Due: '2001-01-01' });
  await tab.press('Start');
  expect(await tab.faultOf('Due')).toContain('must be in the future');
  await tab.fill({ Due: new Date(Date.now() + 9 * DAY).toISOString().slice(0, 10) });
  await tab.press('Start');
  expect([await tab.text('h1'), await tab.text('.progress')]).toEqual(['Q1', '0 of 6 settled']);
  expect([(await tab.rows('Items')).length, await tab.texts('table :is(button, input)')]).toEqual([6, []]);

  await tab.complete('Stop repeating', {}, 'Stop repeating');
  expect(await tab.text()).not.toContain('Next on');
  await tab.press('Close the review');
  expect(await tab.text('dialog')).toContain('What is undecided stays, and is marked so: 6 items.');
  await tab.press('Close the review');
  expect([await tab.text('.tally'), await tab.flaws()]).toEqual(['Undecided 6', []]);

  const link = (name) => tab.page.getByRole('link', { name }).click();
  const [download] = await Promise.all([tab.page.waitForEvent('download'), link('Download the CSV')]);
  expect(readFileSync(await download.path(), 'utf8')).toContain("For cyd's work");
  const [summary] = await Promise.all([tab.page.context().waitForEvent('page'), link('Printable summary')]);
  expect(await summary.locator('body').innerText()).toContain('Q1');
});

test('an owner is told, sees the last use, and works through the list by keyboard', async () => {
  await startReview();
  const tab = await signedInTab(server.url, 'ann');
  expect(await tab.text('.menu .count')).toBe('1');
  await tab.follow('Review access');
  const today = new Date().toLocaleDateString('en-US', { dateStyle: 'medium', timeZone: 'UTC' });
  expect((await tab.rows('Items')).map((row) => [row[0], row[2].replace(/^.* by \(shell\) /, ''), row[3]])).toEqual([
    ['bob', "For bob's work", today],
    ['cyd', "For cyd's work", 'Never'],
    ['dee', "For dee's work", 'Never'],
  ]);
  expect(await tab.flaws()).toEqual([]);

  await tab.button('Keep: bob, Viewer, app shop').focus();
  await press(tab, 'ArrowDown', 'Enter');
  expect([await tab.column('Items'), await focused(tab)]).toEqual([['bob', 'dee'], 'Keep: dee, Viewer, app shop']);
  await press(tab, 'Tab', 'Enter');
  await tab.field('Note').fill('Left the team');
  await tab.button('Remove').focus();
  await press(tab, 'Enter');
  expect([await focused(tab), await view('dee'), await view('cyd')]).toEqual([
    'Keep: bob, Viewer, app shop',
    false,
    true,
  ]);
  await press(tab, 'Enter');
  expect([await tab.text('.review-items'), await tab.texts('.menu .count')]).toEqual([
    'Nothing waits for your decision.',
    [],
  ]);
  await tab.fill({ Show: 'All of mine', Status: 'Removed' });
  expect(await tab.column('Items', 4)).toEqual([`Removed by ann, ${today} Left the team`]);
});

test('on a phone and in Chinese, all that is unused is removed at once, also beyond the page', async () => {
  for (let i = 0; i < 26; i++) {
    await run('createService', { name: `bot${i}` });
    await run('grantRole', { to: { service: `bot${i}` }, role: 'Viewer', on: SHOP });
  }
  const tab = await signedInTab(server.url, 'ann', (await startReview()).path, PHONE);
  await tab.fill({ 最近使用: '30 天未使用' });
  expect(await tab.column('条目')).toEqual(['cyd', 'dee']);
  await tab.field('全选本页').tap();
  expect(await tab.flaws()).toEqual([]);
  await tab.press('移除');
  expect([await tab.text('dialog h2'), await tab.flaws()]).toEqual(['移除 2 项？', []]);
  await tab.press('移除');
  expect([await view('bob'), await view('cyd'), await view('dee')]).toEqual([true, false, false]);

  await tab.fill({ 最近使用: '全部' });
  await tab.field('全选本页').tap();
  await tab.press('全选符合条件的条目');
  await tab.complete('保留', {}, '保留');
  expect(await tab.text('.toast')).toBe('已保留：27 项。');
});

test('what only the settings can remove becomes a task', async () => {
  const tab = await signedInTab(server.url, 'apollo', (await startReview({ on: {} })).path);
  await tab.press('Remove: root, Super admin');
  expect(await tab.text('dialog')).toContain('becomes a task');
  await tab.press('Remove');
  expect(await tab.rows('Tasks')).toEqual([
    ['root', 'Super admin', expect.stringContaining('To remove at its source')],
  ]);
  expect(await tab.flaws()).toEqual([]);
});

test('a page that is out of date says what a colleague did, and catches up', async () => {
  const { id, path } = await startReview({ removeUndecided: true });
  const tab = await signedInTab(server.url, 'apollo', path);
  const { items } = await run('listReviewItems', { review: id, keyword: 'cyd', offset: 0, limit: 1 });
  await run('decideReviewItems', { ids: [items[0].id], keep: false });
  expect(await tab.text()).toContain('It then closes by itself.');
  await tab.press('Close the review');
  expect(await tab.text('dialog')).toContain('Of what is undecided (5 items), all that you could remove by hand');
  await tab.press('Cancel');
  await tab.press('Keep: cyd, Viewer, app shop');
  expect(await tab.text('.toast')).toContain('has removed the access of');
  expect(await tab.column('Items')).not.toContain('cyd');
});

test('rows mark a disabled holder and what a set-up file gives, and a removal warns of drift', async () => {
  const grants = [{ to: { group: 'ops' }, role: 'Viewer', on: SHOP }];
  await run('applySetUp', { setUp: { name: 'platform', groups: { ops: { members: ['bob'] } }, grants } });
  await run('addGroupMembers', { group: 'ops', userIds: ['cyd'] });
  await run('setUserEnabled', { userId: 'dee', enabled: false });
  const tab = await signedInTab(server.url, 'apollo', (await startReview()).path);
  const marked = async (mark) => (await tab.rows('Items')).filter((row) => row.join().includes(mark)).map(([it]) => it);
  expect([await marked('Set-up: platform'), await marked('Disabled')]).toEqual([
    ['ops Group', 'bob'],
    ['dee Disabled'],
  ]);
  await tab.press('Remove: cyd, Member of ops');
  expect(await tab.texts('dialog [role=note]')).toEqual([]);
  await tab.press('Cancel');
  await tab.field('Select all on this page').check();
  await tab.press('Remove');
  expect(await tab.texts('dialog [role=note]')).toEqual([expect.stringContaining('each plan lists it as drift')]);
  expect(await tab.flaws()).toEqual([]);
});
