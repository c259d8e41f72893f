import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import { gapsIn } from '../../../adapters/container/safeguards.ts';
import { settingsFromEnvironment } from '../../../adapters/container/settings/environment.ts';
import { readSettings } from '../../../adapters/container/settings/read-settings.ts';
import { runCli } from '../../support/cli.ts';
import { runCommand } from '../../support/command.ts';
import { codeBlocks } from '../../support/docs.ts';
import { enrolAppByApi } from '../../support/factors.ts';
import { PASSWORD, TestClock } from '../../support/gatehouse.ts';
import { secretOf } from '../../support/mailbox.ts';
import { REPO_ROOT } from '../../support/processes.ts';
import { ownFolder, ownServer } from '../../support/running.ts';

/** Runs a block that holds one `gatehouse` command, and returns what it printed. */
async function run(block: string, cwd: string): Promise<string> {
  const { code, stdout, stderr } = await runCli(block.trim().split(' ').slice(1), { cwd });
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

test('the guide to people and access runs in order, and its queries give the answers shown', async () => {
  const page = 'docs/guides/people-and-access.md';
  const admin = await (await ownServer()).admin();
  const answers = [];
  for (const example of codeBlocks(page, 'graphql')) {
    const answer = await admin.data(example);
    if (!example.startsWith('mutation')) answers.push(answer);
  }
  expect(answers).toEqual(codeBlocks(page, 'json').map((shown) => JSON.parse(shown)));
});

test('the guide to temporary access runs in order, and its queries give the answers shown', async () => {
  const page = 'docs/guides/temporary-access.md';
  const clock = new TestClock();
  const server = await ownServer({ overrides: { Clock: clock }, sessionIdle: '2h' });
  const people = { apollo: await server.admin() };
  for (const name of ['ann', 'bob', 'eve']) people[name] = await server.newUser(name);
  await people.apollo.data('mutation { registerResource(scope: { app: "shop" }, owner: "ann") { name } }');
  const [variables, answers] = [{ tuesday: new Date(clock.now() + 60_000).toISOString() }, []];
  for (const example of codeBlocks(page, 'graphql')) {
    const answer = await people[/^# as (\w+)/.exec(example)[1]].data(example, variables);
    if (answer.requestAccess) Object.assign(variables, answer.requestAccess);
    if (answer.decideRequest) clock.advance(61 * 60_000);
    if (!example.includes('mutation')) answers.push(answer);
  }
  expect(answers).toEqual(codeBlocks(page, 'json').map((shown) => JSON.parse(shown)));
  const mayNow = (permission) => `${permission}: can(permission: "${permission}", on: { app: "shop", env: "PRO" })`;
  expect(await people.bob.data(`{ ${mayNow('AssignRole')} ${mayNow('ReleaseNamespace')} }`)).toEqual({
    AssignRole: true,
    ReleaseNamespace: false,
  });
});

test('the guide to access reviews runs in order, and its queries give the answers shown', async () => {
  const page = 'docs/guides/access-reviews.md';
  const server = await ownServer();
  const people = { apollo: await server.admin() };
  for (const name of ['ann', 'bob', 'eve']) people[name] = await server.newUser(name);
  await people.apollo.data(`mutation {
    registerResource(scope: { app: "shop" }, owner: "ann") { name }
    eve: grantRole(to: { user: "eve" }, role: "Auditor", on: {}) { id }
    bob: grantRole(to: { user: "bob" }, role: "Viewer", on: { app: "shop" }, reason: "Supports the launch") { id }
  }`);
  const [variables, answers]: any[] = [{ due: new Date(Date.now() + 1e9).toISOString() }, []];
  for (const example of codeBlocks(page, 'graphql')) {
    const answer = await people[/^# as (\w+)/.exec(example)[1]].data(example, variables);
    if (answer.startReview) variables.review = answer.startReview.id;
    if (answer.reviewItems) variables.item = answer.reviewItems.items[0].id;
    if (answer.decideReviewItem || answer.closeReview) answers.push(answer);
  }
  expect(answers).toEqual(codeBlocks(page, 'json').map((shown) => JSON.parse(shown)));
});

test('the guide to the overview runs in order, and its queries give the answers shown', async () => {
  const page = 'docs/guides/overview.md';
  const server = await ownServer();
  const admin = await server.admin();
  await server.newUser('ann');
  await admin.data('mutation { registerResource(scope: { app: "shop" }, owner: "ann") { name } }');
  const answers = [];
  for (const example of codeBlocks(page, 'graphql')) {
    const answer = await admin.data(example);
    if (!example.startsWith('mutation')) answers.push(answer);
  }
  expect(answers).toEqual(codeBlocks(page, 'json').map((shown) => JSON.parse(shown)));
});

test('the guide to passwords changes one and resets it', async () => {
  const [change, reset] = codeBlocks('docs/guides/passwords.md', 'graphql');
  const server = await ownServer();
  const ann = await server.newUser('ann');
  const me = async (client) => (await client.data('{ me { userId } }')).me;
  await ann.data(change);
  expect(await me(ann)).toEqual({ userId: 'ann' });
  await (await server.admin()).data(reset);
  expect(await me(ann)).toBeNull();
  expect(await me(await server.client().signIn('ann', 'a ladder by the wall'))).toEqual({ userId: 'ann' });
});

test('the commands of the guides import users, back them up and restore them', async () => {
  const [importing, backingUp] = ['docs/guides/import-users.md', 'docs/guides/backup-and-restore.md'];
  const cwd = await ownFolder();
  writeFileSync(join(cwd, 'staff.csv'), codeBlocks(importing, 'csv')[0]);
  const [dryRun, importUsers] = codeBlocks(importing, 'sh');
  expect(await run(dryRun, cwd)).toBe(codeBlocks(importing, 'text')[0]);
  expect(await run(importUsers, cwd)).toMatch(/^Imported into/m);
  const [backUp, verify, restore] = codeBlocks(backingUp, 'sh');
  expect(await run(backUp, cwd)).toMatch(/^Backed up/m);
  expect(await run(verify, cwd)).toContain('is a whole backup');
  expect(await run(restore, cwd)).toMatch(/users +2\n[\s\S]*^Restored the backup/m);
});

test.each([
  'serve',
  'doctor',
  'user add',
  'user list',
  'user passwd',
  'user reset-factors',
  'report',
  'keys rotate',
  'import users',
  'import apollo',
  'sync apollo',
  'backup',
  'restore',
])('the page of commands has %s, and names its flags', async (command) => {
  const page = readFileSync(join(REPO_ROOT, 'docs/reference/commands.md'), 'utf8');
  const { stdout } = await runCommand([...command.split(' '), '--help']);
  const names = [`gatehouse ${command}`, ...stdout.match(/(?<=^ {2})--[a-z-]+/gm)];
  expect(names.filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});

test('the guide to guarding a portal lets everyone into the wiki, and only ops into its /admin', async () => {
  const server = await ownServer();
  const admin = await server.admin();
  await server.newUser('ann');
  await admin.data(codeBlocks('docs/guides/guard-a-portal.md', 'graphql')[0]);
  const ask = async () =>
    (await admin.data(codeBlocks('docs/integrations/portals.md', 'graphql')[0])).tryAddress.allowed;
  expect(await ask()).toBe(false);
  await admin.data('mutation { addGroupMembers(group: "ops", userIds: ["ann"]) { name } }');
  expect([
    await ask(),
    (await admin.data('{ tryAddress(url: "https://wiki.example.com", userId: "ann") { allowed } }')).tryAddress.allowed,
  ]).toEqual([true, true]);
});

test('the guide to joining invites someone, resets their password and resets their factors', async () => {
  const [invite, reset, resetFactors] = codeBlocks('docs/guides/joining.md', 'graphql');
  const clock = new TestClock();
  const server = await ownServer({ overrides: { Clock: clock } });
  const admin = await server.admin();
  const follow = ({ url }) =>
    server.client().request('/account/link', { form: { secret: secretOf({ url }), password: PASSWORD } });

  expect((await follow((await admin.data(invite)).inviteUser)).status).toBe(302);
  await enrolAppByApi(await server.client().signIn('ann', PASSWORD), clock);
  expect((await follow((await admin.data(reset)).createResetLink)).status).toBe(401);
  await admin.data(resetFactors);
  expect(await (await server.client().signIn('ann', PASSWORD)).data('{ me { name } }')).toEqual({
    me: { name: 'Ann Lee' },
  });
});

test('the guide to staying signed in runs in order', async () => {
  const page = 'docs/guides/staying-signed-in.md';
  const { remember } = readSettings(settingsFromEnvironment(parse(codeBlocks(page, 'sh')[0])));
  const admin = await (await ownServer()).admin();
  for (const example of codeBlocks(page, 'graphql')) await admin.data(example);
  const { portals } = await admin.data('{ portals { items { name offlineDays maxSignInMinutes } } }');
  expect([remember, ...portals.items]).toEqual([
    30 * 86_400_000,
    { name: 'deploy', offlineDays: null, maxSignInMinutes: 480 },
    { name: 'kubectl', offlineDays: 30, maxSignInMinutes: null },
  ]);
});

test("the production guide's settings leave no gap", () => {
  const blocks = codeBlocks('docs/guides/production.md', 'sh').filter((block) =>
    block.startsWith('# /etc/gatehouse/env'),
  );
  const settings = readSettings(settingsFromEnvironment(parse(blocks.join('\n'))));
  expect([settings.strict, settings.secondFactor, settings.adminName === 'apollo', gapsIn(settings)]).toEqual([
    true,
    'required',
    false,
    [],
  ]);
});
