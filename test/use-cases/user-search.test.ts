import { PASSWORD } from '../support/basics.ts';
import { openTestCore, outcomeOf } from '../support/core.ts';

const PEOPLE = [
  { userId: 'Zoe', name: 'Zoë Émile' },
  { userId: '张三', name: '张三丰' },
  { userId: 'ann@example.com' },
  { userId: 'bob', email: 'Robert@Corp.test' },
  { userId: 'odd', name: '100% a_b .* [x] \\' },
  { userId: 'gone', enabled: false },
];

let core;
beforeAll(async () => {
  core = await openTestCore();
  for (const person of PEOPLE) await core.admin.saveUser({ password: PASSWORD, ...person });
});
afterAll(() => core.close());

const search = (query, who = core.admin) =>
  who.searchUsers({ keyword: '', offset: 0, limit: 10, includeDisabled: false, ...query });
const idsOf = (users) => users.map((user) => user.userId);

test.each([
  ['ZO', ['Zoe']],
  ['éMILE', ['Zoe']],
  ['三丰', ['张三']],
  ['@', ['ann@example.com', 'bob']],
  [' corp.TEST ', ['bob']],
  ...['%', '_', '.*', '[x]', '\\'].map((keyword) => [keyword, ['odd']]),
  ['b.b', []],
  ['gone', []],
])('%j finds %j', async (keyword, userIds) => {
  expect(idsOf((await search({ keyword })).items)).toEqual(userIds);
});

test('pages follow the order of the id, whatever its case', async () => {
  const pages = await Promise.all([0, 3, 6].map((offset) => search({ offset, limit: 3, includeDisabled: true })));
  expect(pages.map(({ items, hasMore }) => [idsOf(items), hasMore])).toEqual([
    [['ann@example.com', 'apollo', 'bob'], true],
    [['gone', 'odd', 'Zoe'], true],
    [['张三'], false],
  ]);
});

test.each([{ limit: 0 }, { limit: 501 }, { offset: -1 }, { keyword: 'a'.repeat(257) }])(
  '%j is refused',
  async (query) => {
    expect(await outcomeOf(search(query))).toBe('BAD_USER_INPUT');
  },
);

test('look-up keeps the order asked, leaves out the unknown, and takes at most 1,000', async () => {
  expect(idsOf(await core.admin.findUsers({ userIds: ['zoe', 'ghost', 'GONE'] }))).toEqual(['Zoe', 'gone']);
  await expect(core.admin.findUsers({ userIds: Array(1001).fill('bob') })).rejects.toThrow('At most 1000');
});

test('anyone signed in may search, and nobody else', async () => {
  expect(await outcomeOf(search({}, await core.signIn('bob')))).toBe('OK');
  expect(await outcomeOf(search({}, core.visitor()))).toBe('UNAUTHENTICATED');
});
