import { readFileSync } from 'node:fs';
import { MINUTE, openAccessCore, SHOP, withPolicyFile } from '../../support/access.ts';
import { runCommand } from '../../support/command.ts';
import { PASSWORD, TestClock } from '../../support/gatehouse.ts';
import { ownFolder } from '../../support/running.ts';

let store;
let at;
beforeEach(async () => {
  store = `sqlite:${await ownFolder()}/gatehouse.db`;
  const clock = new TestClock();
  clock.advance(-10 * MINUTE);
  const core = await openAccessCore({ store, overrides: { Clock: clock } });
  await core.shell.saveUser({ userId: 'ann', name: '=安, "A"', password: PASSWORD });
  await core.shell.createGroup({ name: 'ops' });
  await core.shell.addGroupMembers({ group: 'ops', userIds: ['ann'] });
  await core.admin.grantRole({ to: { group: 'ops' }, role: 'Viewer', on: SHOP, reason: '@on call' });
  at = new Date(clock.time + MINUTE).toISOString();
  clock.advance(2 * MINUTE);
  await core.shell.removeGroupMembers({ group: 'ops', userIds: ['ann'] });
  await core.close();
});

const report = (...flags) => runCommand(['report', '--store', store, ...flags]);

test('report prints CSV in which text stays text, or JSON, for now or for then', async () => {
  const [then, now] = await Promise.all([report('--app', 'shop', '--at', at), report('--json')]);
  expect(then.stdout.split('\r\n')).toEqual([
    expect.stringMatching(/^\uFEFF"holder","name","role"/),
    expect.stringMatching(
      /^"ann","'=安, ""A""","Viewer","ViewConfig","app=shop","ops","","apollo","20[^"]*","","'@on call","","","\(shell\)","20[^"]*","","local","\(none\)","no"$/,
    ),
    expect.stringMatching(/^"apollo",.*"\(super admin\)"/),
    '',
  ]);
  expect(JSON.parse(now.stdout)).toMatchObject({ holder: 'apollo' });
});

test('report takes a period, a permission and a part, and keeps the released columns in their places', async () => {
  const now = new Date().toISOString();
  const flags = ['--app', 'shop', '--on', 'env=PRO', '--from', at, '--to', now, '--json', '--permission'];
  const linesFor = async (permission) =>
    (await report(...flags, permission)).stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const [ann, apollo] = await linesFor('ViewConfig');
  expect(ann).toMatchObject({
    holder: 'ann',
    heldFrom: at,
    heldUntil: new Date(Date.parse(at) + MINUTE).toISOString(),
  });
  expect(apollo).toMatchObject({ holder: 'apollo', heldFrom: at, heldUntil: now });
  expect(Object.keys(ann).slice(0, 11).join(' ')).toBe(
    'holder name role permissions scope through until givenBy givenAt renewedBy reason',
  );
  expect((await linesFor('ReleaseNamespace')).map(({ holder }) => holder)).toEqual(['apollo']);
});

test.each([
  [['--from', 'monday'], /--from takes a date/],
  [['--to', '2030-01-01T09:00Z'], /Say when the period begins/],
  [['--permission', 'Release'], /Unknown permission "Release"/],
  [['--on', 'PRO'], /--on takes a dimension and a value/],
  [['--app', 'shop', '--on', 'app=blog'], /names "app" twice/],
])('report refuses %j, and prints nothing', async (flags, message) => {
  expect(await report(...flags)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
});

test('report refuses a time that is unclear or outside history, and prints nothing', async () => {
  const outcomes = await Promise.all(
    ['2026-06-03', '2026-06-31T09:00Z', '2020-01-01T09:00+08:00'].map((time) => report('--at', time)),
  );
  expect(outcomes).toMatchObject(
    [/with a zone/, /with a zone/, /History begins at/].map((message) => ({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    })),
  );
});

test('doctor counts the grants whose role has left the policy', async () => {
  const policy = JSON.parse(readFileSync('adapters/policy/apollo.policy.json', 'utf8'));
  delete policy.roles.Viewer;
  const { stdout } = await withPolicyFile(policy, (path) => runCommand(['doctor', '--store', store, '--policy', path]));
  expect(stdout).toMatch(/warn store: 1 grant allows nothing.*Viewer: 1/);
});
