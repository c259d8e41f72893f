import { readFileSync } from 'node:fs';
import { trustedCall } from '../../../application/use-case/call.ts';
import { DAY, numbered } from '../../support/access.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { ownServer } from '../../support/running.ts';
import { signedInTab } from './tab.ts';

async function start() {
  const server = await ownServer();
  return { server, run: (name, input) => server.useCases[name](input, trustedCall('(shell)')) };
}

test('an auditor follows a person through the log, and every row says what changed', async () => {
  const { server, run } = await start();
  const crowd = numbered('user', 30);
  await run('saveUser', { userId: 'carl', password: PASSWORD });
  await run('deleteUser', { userId: 'carl' });
  await run('saveUser', { userId: 'carl', password: PASSWORD });
  await server.deps.accountWriter.createMany(
    crowd.map((userId) => ({ userId })),
    trustedCall('(shell)'),
  );
  await run('createGroup', { name: 'carl' });
  await run('addGroupMembers', { group: 'carl', userIds: [...crowd, 'carl'] });
  const grant = { to: { user: 'carl' }, role: 'Viewer', on: { app: 'shop' } };
  await run('grantRole', grant);
  await run('grantRole', { ...grant, reason: 'On call' });
  const carl = await server.client().signIn('carl', PASSWORD);
  const { createToken } = await carl.data('mutation { createToken(name: "laptop") { token { id } } }');
  await carl.data(`mutation { rotateToken(id: "${createToken.token.id}") { secret } }`);
  await run('saveUser', { userId: 'carl', password: `new ${PASSWORD}` });

  const tab = await signedInTab(server.url, 'apollo', '/console/users?id=carl');
  await tab.press('Audit log');
  const rows = await tab.rows('Log');
  const detailsOf = (event) => rows.filter((row) => row[1] === event).map((row) => row[4]);
  expect(rows.filter((row) => row[4] === '' || row[1] === 'Group created')).toEqual([]);
  expect(detailsOf('Grant changed')).toEqual(['role Viewer scope app shop reason — → On call']);
  expect(detailsOf('Token rotated')).toEqual(['name laptop Its secret was replaced.']);
  expect(detailsOf('Password changed')).toEqual(['The password was replaced, and other sessions ended.']);
  expect(detailsOf('User created').map((text) => text.includes('someone else has the name now: carl'))).toEqual([
    false,
    true,
  ]);
  expect(rows.find((row) => row[1] === 'Members added')).toMatchObject({
    3: 'carl Group',
    4: expect.stringMatching(/^members carl, .* \+11 Show all$/),
  });
  expect(await tab.flaws()).toEqual([]);

  await tab.press('Show all');
  expect((await tab.text('dialog')).match(/user\d+/g).sort()).toEqual(crowd.toSorted());
  await tab.press('Close');
  const [file] = await Promise.all([tab.page.waitForEvent('download'), tab.press('Export CSV')]);
  expect(
    readFileSync(await file.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(rows.length + 1);
});

test('the rows of set-ups, reviews and deleted secrets say what changed, and by which file', async () => {
  const { server, run } = await start();
  await run('saveUser', { userId: 'carl', password: PASSWORD });
  const grants = [{ to: { user: 'carl' }, role: 'Viewer', on: { app: 'shop' } }];
  const origin = { file: 'access/platform.yaml', commit: '4f9c2e1aa0' };
  await run('applySetUp', { setUp: { name: 'platform', grants }, ...origin });
  await run('grantRole', { to: { user: 'carl' }, role: 'Viewer', on: { app: 'blog' } });
  const { id } = await run('startReview', { name: 'Q1', on: { app: 'blog' }, dueAt: Date.now() + DAY });
  const { items } = await run('listReviewItems', { review: id, of: 'all', offset: 0, limit: 10 });
  await run('decideReviewItems', { ids: items.map((it) => it.id), keep: false, note: 'Moved on' });
  await run('savePortal', { name: 'wiki', url: 'https://wiki.test' });
  await run('createClientSecret', { portal: 'wiki' });
  await run('deleteClientSecrets', { portal: 'wiki' });

  const tab = await signedInTab(server.url, 'apollo', '/console/audit');
  const rows = await tab.rows('Log');
  const rowOf = (event) => rows.findLast((row) => row[1] === event);
  expect(rowOf('Role granted')[2]).toContain('Set-up platform platform.yaml 4f9c2e1');
  expect(
    ['Set-up applied', 'Review items decided', 'Grant revoked', 'Client secrets deleted'].map((it) => rowOf(it)[4]),
  ).toEqual([
    'name platform file access/platform.yaml commit 4f9c2e1aa0 created 1',
    'scope app blog kept 0 removed 1 tasks 0 whose access carl note Moved on',
    'role Viewer scope app blog expires Never review Q1',
    'It has no secret any more.',
  ]);
  expect(await tab.flaws()).toEqual([]);
  const [file] = await Promise.all([tab.page.waitForEvent('download'), tab.press('Export CSV')]);
  expect(readFileSync(await file.path(), 'utf8')).toMatch(/grant\.created.*access\/platform\.yaml/);
});

test('the help desk sees why someone cannot get in, and tries an address for them', async () => {
  const { server, run } = await start();
  for (const userId of ['ann', 'help']) await run('saveUser', { userId, password: PASSWORD });
  await run('grantRole', { to: { user: 'help' }, role: 'ManageUsers', on: {} });
  await run('savePortal', { name: 'wiki', url: 'https://wiki.test' });
  await server.client().graphql('mutation { signIn(username: "ann", password: "wrong") { userId } }');
  const ann = await server.client().signIn('ann', PASSWORD);
  expect((await ann.request('/auth/verify?permission=_enter&_portal=wiki&_area=main')).status).toBe(403);

  const tab = await signedInTab(server.url, 'help', '/console/users?id=ann');
  expect(await tab.rows('Recent refusals')).toMatchObject([
    {
      1: expect.stringMatching(/^At a proxy .*wiki/),
      2: 'No grant allowed it.',
      3: expect.stringMatching(/ask for access/),
    },
    { 1: 'At sign-in', 2: 'The password was wrong.', 3: expect.stringMatching(/reset their password/) },
  ]);
  await tab.fill({ Address: 'https://wiki.test/page' });
  await tab.press('Try');
  expect(await tab.text('.trial')).toContain('they have no entry. An owner of the portal can give them entry');
  expect(await tab.flaws()).toEqual([]);
});
