import { startGatehouse, TestClock } from '../../support/gatehouse.ts';

const NAME = '=1+1 <b>季度</b>';
const clock = new TestClock();

let server;
let admin;
let review;

const grant = (to, role) =>
  admin.data(`mutation { grantRole(to: ${to}, role: "${role}", on: { app: "shop" }) { id } }`);
const read = async (path) => (await admin.request(path)).text();

beforeAll(async () => {
  server = await startGatehouse({ overrides: { Clock: clock } });
  admin = await server.admin();
  await server.newUser('ann', { name: '<i>Ann</i>' });
  await admin.data(
    'mutation { createGroup(name: "ops") { name } addGroupMembers(group: "ops", userIds: ["ann"]) { name } }',
  );
  await grant('{ user: "ann" }', 'ModifyNamespace');
  await grant('{ group: "ops" }', 'Viewer');
  const start = `mutation($name: String!, $dueAt: DateTime!) {
    startReview(name: $name, on: { app: "shop" }, dueAt: $dueAt) { id csvPath summaryPath }
  }`;
  review = (await admin.data(start, { name: NAME, dueAt: new Date(clock.time + 9e6).toISOString() })).startReview;
});
afterAll(() => server.close());

test('a review is decided and closed by GraphQL, and its evidence then stays the same', async () => {
  const fields = 'id kind holder role group groupRoles { role } state lastUsedAt unusedSince unknownUse isDecidable';
  const { items } = (await admin.data(`{ reviewItems(review: "${review.id}") { items { ${fields} } } }`)).reviewItems;
  expect(items).toMatchObject([
    { kind: 'GRANT', holder: 'ann', role: 'ModifyNamespace', state: 'PENDING', lastUsedAt: null, isDecidable: true },
    { kind: 'GRANT', holder: 'ops', unusedSince: new Date(clock.time).toISOString() },
    { kind: 'MEMBERSHIP', holder: 'ann', group: 'ops', groupRoles: [{ role: 'Viewer' }] },
  ]);
  await admin.data(`mutation {
    decideReviewItem(id: "${items[0].id}", keep: false, note: "@cmd") { id }
    decideReviewItems(ids: ["${items[1].id}"], keep: true) { id }
  }`);
  expect(await read(review.summaryPath)).toContain('This review is still open.');
  const close = `mutation { closeReview(id: "${review.id}") { status closedBy progress { kept removed undecided } } }`;
  expect((await admin.data(close)).closeReview).toEqual({
    status: 'CLOSED',
    closedBy: 'apollo',
    progress: { kept: 1, removed: 1, undecided: 1 },
  });

  const [csv, summary] = [await read(review.csvPath), await read(review.summaryPath)];
  const [columns, ...lines] = csv
    .trim()
    .split('\r\n')
    .map((line) => JSON.parse(`[${line}]`));
  expect(lines.map((line) => Object.fromEntries(columns.map((name, i) => [name, line[i]])))).toMatchObject([
    { holder: 'ann', scope: 'app=shop', state: 'removed', decidedBy: 'apollo', note: "'@cmd", review: `'${NAME}` },
    { holder: 'ops', holderKind: 'group', state: 'kept' },
    { role: 'Viewer on app=shop', group: 'ops', givenBy: 'apollo', state: 'undecided', decidedBy: '' },
  ]);
  expect(summary).toMatch(/Undecided, and left in place<\/h2>.*Member of ops/s);
  expect(summary).not.toMatch(/<b>|<i>|still open/);

  clock.advance(60_000);
  await admin.data('mutation { deleteUser(userId: "ann") deleteGroup(name: "ops") }');
  expect([await read(review.csvPath), await read(review.summaryPath)]).toEqual([csv, summary]);
  expect(await read(`${review.summaryPath}?lang=zh-CN`)).toContain('用户组 ops 的成员');
});

test('the CSV is a download, and an unknown review is not found', async () => {
  const [known, unknown] = [await admin.request(review.csvPath), await admin.request('/reviews/none/items.csv')];
  expect([known.headers.get('content-disposition'), unknown.status]).toEqual([
    expect.stringMatching(/^attachment; filename="review-[\w-]+\.csv"$/),
    404,
  ]);
});

test('the evidence says in words why an item was spared, and what was never used', async () => {
  await server.newUser('bob');
  clock.advance(1000);
  await admin.data(`mutation {
    savePortal(input: { name: "wiki", owners: [{ user: "bob" }] }) { name }
    grantEntry(portal: "wiki", to: { user: "apollo" }) { id }
  }`);
  const { id, csvPath, summaryPath } = (
    await admin.data(`mutation {
      startReview(name: "Wiki", on: { _portal: "wiki" }, dueAt: "${new Date(clock.time + 9e6).toISOString()}", removeUndecided: true) {
        id csvPath summaryPath
      }
    }`)
  ).startReview;
  await admin.data(`mutation { closeReview(id: "${id}") { id } }`);
  const [csv, summary] = [await read(csvPath), await read(`${summaryPath}?lang=en`)];
  expect(csv).toMatch(/"bob",.*"Portal owner","portal=wiki",.*"never",.*lost its last owner/);
  expect(csv).toMatch(/"apollo",.*"Entry","portal=wiki",.*closer's own access/);
  expect(summary).toMatch(/Why the close spared it.*>Never<.*lost its last owner/s);
  expect(csv + summary).not.toMatch(/_entry|_owner|_portal/);
});
