import { seedSetUp } from '../../../adapters/cli/demo/seed.ts';
import { PLATFORM_RUN } from '../../../adapters/cli/demo/set-up.ts';
import { trustedCall } from '../../../application/use-case/call.ts';
import { can, signedInTab, startCompany } from './tab.ts';

const WHERE = `The set-up “platform” manages this. Change it in ${PLATFORM_RUN.file} (commit 4f9c2e1).`;
const UNDONE = 'the next apply will undo it';
const INCIDENTS = { _portal: 'incidents' };

let server;
beforeAll(async () => {
  server = await startCompany();
  await seedSetUp(server.useCases);
});
afterAll(() => server?.close());

const notes = (tab) => tab.texts('dialog [role=note]');

async function notesIn(tab, opener) {
  await tab.press(opener);
  const found = await notes(tab);
  await tab.press('Cancel');
  return found;
}

test('a group, and the members whom the file lists, are marked, and only removing those is warned of', async () => {
  await server.useCases.addGroupMembers({ group: 'on-call', userIds: ['guo.lei'] }, trustedCall('(shell)'));
  const tab = await signedInTab(server.url, 'apollo', '/console/groups');
  expect((await tab.column('Groups')).filter((it) => it.includes('Set-up'))).toEqual(['on-call Set-up: platform']);
  await tab.follow('on-call');
  expect(await tab.texts('[role=note]')).toEqual([WHERE]);
  expect(await tab.page.getByRole('link', { name: PLATFORM_RUN.file }).getAttribute('href')).toBe(PLATFORM_RUN.file);
  expect((await tab.column('Members')).map((it) => it.includes('Set-up: platform'))).toEqual([false, true, true]);
  expect(await notesIn(tab, 'Remove: guo.lei')).toEqual([]);
  expect(await notesIn(tab, 'Remove: liu.yang')).toEqual([expect.stringContaining(UNDONE)]);
  expect(await notesIn(tab, 'Delete')).toEqual([expect.stringContaining('will make a new one')]);
  expect(await tab.flaws()).toEqual([]);
  await tab.go('/console/users?id=liu.yang');
  expect(await notesIn(tab, 'Remove: on-call')).toEqual([expect.stringContaining(UNDONE)]);
  expect(await notesIn(tab, 'Remove: site-reliability')).toEqual([]);
});

test("each dialog that changes a managed portal says where to change it, in the reader's language", async () => {
  const tab = await signedInTab(server.url, 'apollo', '/console/portals?id=incidents');
  await tab.page.getByText('Settings for signing in to this portal').click();
  for (const opener of ['Edit', 'Delete', 'Add an area', 'Edit: main', 'Remove: jonas.lind'])
    expect([opener, await notesIn(tab, opener)]).toEqual([opener, [expect.stringContaining(WHERE)]]);
  await tab.go('/console/portals?id=incidents&view=roles');
  expect(await tab.text('[role=note]')).toContain(UNDONE);
  const options = { locale: 'zh-CN', viewport: { width: 360, height: 700 } };
  const chinese = await signedInTab(server.url, 'apollo', '/console/services?id=pager', options);
  expect(await chinese.text('[role=note]')).toBe(
    `此项由配置“platform”管理。如需更改，请修改 ${PLATFORM_RUN.file}（提交 4f9c2e1）。`,
  );
  expect(await chinese.flaws()).toEqual([]);
});

test('a managed grant can be revoked in an emergency, and the next apply gives it back as the dialog says', async () => {
  const tab = await signedInTab(server.url, 'apollo', '/console/services?id=pager');
  await tab.page.getByRole('button', { name: /^Revoke: pager, reporter/ }).click();
  await tab.settle();
  expect(await notes(tab)).toEqual([expect.stringContaining(UNDONE)]);
  await tab.press('Revoke');
  expect(await can(server, 'service:pager', 'open', INCIDENTS)).toBe(false);
  await seedSetUp(server.useCases);
  expect(await can(server, 'service:pager', 'open', INCIDENTS)).toBe(true);
});

test('a path, or an address that would run a script, is text and no link', async () => {
  const file = 'javascript:alert(1)//<b>x</b>';
  await server.useCases.applySetUp({ setUp: { name: 'other', groups: { guests: {} } }, file }, trustedCall('(shell)'));
  const tab = await signedInTab(server.url, 'apollo', '/console/groups?id=guests');
  expect(await tab.text('[role=note]')).toBe(`The set-up “other” manages this. Change it in ${file}.`);
  expect(await tab.page.locator('[role=note] a').count()).toBe(0);
});
