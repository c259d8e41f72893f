import { ALL, DAY, MINUTE, numbered, SHOP } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';
import { core, openCoreForTest } from './current-core.ts';

const PRO = { app: 'shop', env: 'PRO' };

let ann;
beforeEach(async () => {
  await openCoreForTest();
  ann = await core.newUser('ann');
  await core.addPeople(['bob', 'cy']);
  await core.shell.registerResource({ scope: SHOP, owner: 'ann' });
});

async function reportOn(on, actor = core.shell, limit = 1) {
  const lines = [];
  for (let after = ''; after !== null; ) {
    const page = await actor.readAccessReport({ on, after, limit });
    lines.push(...page.lines.map(({ holder, grant }) => `${holder} ${grant?.role ?? '*'}`));
    after = page.next;
  }
  return lines;
}

test('partly also finds those who may do it in a part, and shows the widest parts', async () => {
  await core.shell.createService({ name: 'bot' });
  await core.grant({ service: 'bot' }, 'ReleaseNamespace', { cluster: 'east' });
  await core.grant('ann', 'ReleaseNamespace', { ...PRO, namespace: 'application', cluster: 'east' });
  await core.grant('bob', 'ReleaseNamespace', { env: 'PRO' });
  await core.grant('cy', 'ReleaseNamespace', { app: 'shop', env: 'DEV' });
  const whoCan = async (partly, on = PRO) => {
    const { items, services } = await core.shell.whoCan({ permission: 'ReleaseNamespace', on, partly, ...ALL });
    return Object.fromEntries(
      [...items, ...services].map(({ user, name, parts }) => [user?.userId ?? name, parts.map(({ scope }) => scope)]),
    );
  };
  expect(await whoCan(false)).toEqual({ apollo: [], bob: [] });
  const parts = { ann: [{ ...PRO, namespace: 'application' }], apollo: [], bob: [] };
  expect(await whoCan(true)).toEqual({ ...parts, bot: [{ ...PRO, cluster: 'east' }] });
  expect(await whoCan(true, { env: 'PRO' })).toEqual({ ...parts, bot: [{ env: 'PRO', cluster: 'east' }] });
});

test('a report has what reaches into an app, a portal or anything, and nobody who is disabled', async () => {
  await core.shell.createService({ name: 'bot' });
  await core.shell.savePortal({ name: 'wiki', url: 'https://wiki.test' });
  await core.shell.grantEntry({ portal: 'wiki', to: { group: 'everyone' } });
  await core.grant({ service: 'bot' }, 'Viewer', { env: 'PRO' });
  await core.grant('bob', 'ManageUsers');
  await core.grant('bob', 'Viewer', { app: 'other' });
  await core.grant('cy', 'Viewer', SHOP);
  await core.shell.setUserEnabled({ userId: 'cy', enabled: false });
  const ofShop = ['service:bot Viewer', 'ann Master', 'ann ModifyNamespace', 'ann ReleaseNamespace'];
  expect(await reportOn(SHOP, ann)).toEqual([...ofShop, 'apollo *']);
  expect(await reportOn({ _portal: 'Wiki' })).toEqual(['ann _entry', 'apollo *', 'apollo _entry', 'bob _entry']);
  expect(await reportOn({})).toEqual([
    ...ofShop,
    'ann _entry',
    'apollo *',
    'apollo _entry',
    'bob _entry',
    'bob ManageUsers',
    'bob Viewer',
  ]);
});

test('a report is whole with a repository that knows nothing of `after`', async () => {
  await core.addPeople(numbered('p', 250));
  await core.grant({ group: 'everyone' }, 'Viewer', SHOP);
  const expected = await reportOn(SHOP, core.shell, 500);
  const users = core.deps.users;
  const among = users.among;
  users.among = ({ after, ...audience }, page) => among(audience, page);
  expect([expected.length, await reportOn(SHOP, core.shell, 120)]).toEqual([258, expected]);
});

test('a timeline has the grants that have ended too, the latest change first', async () => {
  const from = core.clock.time;
  await core.grant('bob', 'Viewer', PRO, from + MINUTE);
  const { id } = await core.grant('cy', 'Viewer', { env: 'PRO' });
  await core.grant('cy', 'Viewer', { app: 'other' });
  core.clock.advance(2 * MINUTE);
  await core.shell.revokeGrant({ id });
  for (const _ of ['before the sweep', 'after it']) {
    const { items } = await ann.readTimeline({ on: SHOP, from: 0, limit: 3 });
    expect(items.map(({ grant, endedAt }) => [grant.subject.name, endedAt && endedAt - from])).toEqual([
      ['cy', 2 * MINUTE],
      ['bob', MINUTE],
      ['ann', null],
    ]);
    await core.shell.removeExpired();
  }
});

test('an auditor reads all of it, and changes nothing', async () => {
  const auditor = await core.holder('aud', 'Auditor');
  const { id } = await ann.requestAccess({ role: 'Viewer', on: PRO, minutes: 5, reason: 'Why' });
  const at = core.clock.time;
  const reads = {
    searchAudit: ALL,
    countSignIns: { days: 1, utcOffsetMinutes: 0 },
    listRequests: { of: 'all', ...ALL },
    readAccessReport: { on: {}, at, limit: 5 },
    readTimeline: { on: {}, from: at, limit: 5 },
    whoCan: { permission: 'ViewConfig', on: {}, at, ...ALL },
    checkAccess: { userId: 'bob', questions: [], at },
  };
  const writes = {
    decideRequest: { id, approve: true },
    grantRole: { to: { user: 'bob' }, role: 'Viewer', on: SHOP },
    offboardUser: { userId: 'bob' },
  };
  for (const [name, input] of Object.entries(reads))
    expect([name, await outcomeOf(auditor[name](input)), await outcomeOf(ann[name](input))]).toEqual([
      name,
      'OK',
      'FORBIDDEN',
    ]);
  for (const [name, input] of Object.entries(writes))
    expect([name, await outcomeOf(auditor[name](input))]).toEqual([name, 'FORBIDDEN']);
  expect(await outcomeOf((await core.holder('checker', 'CheckAccess')).searchAudit(ALL))).toBe('FORBIDDEN');
});

test('the audit log filters by app, portal and role', async () => {
  await core.shell.savePortal({ name: 'Wiki', url: 'https://wiki.test' });
  await core.shell.grantEntry({ portal: 'wiki', to: { user: 'bob' } });
  await core.shell.revokeGrant(await core.grant('cy', 'Master', { app: 'other' }));
  const found = async (filter) => (await core.auditWhere(filter)).map(({ kind, target }) => `${kind} ${target}`);
  expect(await found({ within: { _portal: 'WIKI' } })).toEqual(['grant.created bob', 'portal.created Wiki']);
  expect(await found({ role: 'Master' })).toEqual(['grant.revoked cy', 'grant.created cy', 'grant.created ann']);
  expect(await found({ within: SHOP, role: 'Master' })).toEqual(['grant.created ann']);
  expect(await found({ within: SHOP })).toContain('resource.registered shop');
});

test('a grant is warned of if it shortens another or has a value that is new', async () => {
  const held = await core.grant('bob', 'Viewer', PRO, core.clock.time + DAY);
  const warn = (on, expiresAt?) => ann.warnOfGrant({ to: { user: 'bob' }, role: 'Viewer', on, expiresAt });
  expect(await warn({ app: 'shop', env: 'prod' }, core.clock.time + MINUTE)).toEqual({
    shortens: held,
    lengthens: null,
    newValues: [],
  });
  expect(await warn(PRO)).toEqual({ shortens: null, lengthens: held, newValues: [] });
  expect((await warn({ app: 'shop', env: 'production' })).newValues).toEqual([
    { dimension: 'env', value: 'PRODUCTION', usual: ['PRO'] },
  ]);
  await core.grant('bob', 'Viewer', { app: 'secret', namespace: 'merger-plans' });
  expect((await warn({ app: 'shop', namespace: 'aplication' })).newValues).toMatchObject([{ usual: ['application'] }]);
});

test('an app that has grants and is not registered is listed', async () => {
  await core.grant('bob', 'Viewer', { app: 'legacy' });
  const list = async (keyword) => (await core.admin.listResources({ keyword, ...ALL })).items;
  const legacy = { name: 'legacy', scope: { app: 'legacy' }, isUnregistered: true };
  expect([await list(''), await list('GAC')]).toEqual([[legacy, { name: 'shop', scope: SHOP }], [legacy]]);
});
