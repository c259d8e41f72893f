import { closeOpened, me, startWithLdap } from '../../support/ldap-gatehouse.ts';
import { group, person, startSlapd } from '../../support/slapd.ts';

const ids = Array.from({ length: 620 }, (_, i) => `u${`${i}`.padStart(3, '0')}`);
const wei = person('wei', { cn: '张伟', mail: 'zw@corp.example' });
const entries = [
  ...ids.map((uid) => person(uid)),
  ...ids.slice(0, 120).map((name) => group(name, [wei])),
  wei,
  person('gone', { pwdAccountLockedTime: '000001010000Z' }),
];
const SEARCH = `query($keyword: String, $offset: Int, $limit: Int, $includeDisabled: Boolean) {
  searchUsers(keyword: $keyword, offset: $offset, limit: $limit, includeDisabled: $includeDisabled) {
    items { userId } hasMore
  }
}`;
const BY_IDS = 'query($ids: [ID!]!) { usersByIds(userIds: $ids) { userId } }';

let slapd;
let admin;
afterEach(closeOpened);

function onServerWith(global: string) {
  beforeAll(async () => {
    slapd = await startSlapd({ entries, global });
  });
  beforeEach(async () => {
    admin = await (await startWithLdap(slapd)).admin();
  });
  afterAll(() => slapd.stop());
}

const idsOf = (users) => users.map((user) => user.userId);
async function search(variables) {
  const { items, hasMore } = (await admin.data(SEARCH, variables)).searchUsers;
  return { ids: idsOf(items), hasMore };
}

describe('on a server that limits all but paged searches', () => {
  onServerWith('sizelimit size.soft=100 size.hard=100 size.prtotal=unlimited');

  test('lists local accounts and then everyone in the directory', async () => {
    expect(await search({ limit: 500 })).toEqual({ ids: ['apollo', ...ids.slice(0, 499)], hasMore: true });
    expect(await search({ limit: 500, offset: 500 })).toEqual({ ids: [...ids.slice(499), 'wei'], hasMore: false });
  });

  test('a keyword is a part of the id, name or email', async () => {
    for (const keyword of ['EI', '伟', 'corp.ex']) expect((await search({ keyword })).ids).toEqual(['wei']);
    for (const keyword of ['*', 'u*1', '(']) expect((await search({ keyword })).ids).toEqual([]);
  });

  test('disabled people are listed on request', async () => {
    expect((await search({ keyword: 'gone' })).ids).toEqual([]);
    expect((await search({ keyword: 'gone', includeDisabled: true })).ids).toEqual(['gone']);
  });

  test('a batch of ids is one search', async () => {
    const log = await slapd.logOf(async () => {
      const { usersByIds } = await admin.data(BY_IDS, { ids: ['WEI', 'apollo', 'nobody', '', ...ids.slice(0, 90)] });
      expect(idsOf(usersByIds)).toEqual(['wei', 'apollo', ...ids.slice(0, 90)]);
    });
    expect(log.match(/SRCH base=.*inetOrgPerson/g)).toHaveLength(1);
  });

  test("reads all of a person's groups", async () => {
    expect((await me(await (await startWithLdap(slapd)).signIn('wei'))).groups).toHaveLength(120);
  });
});

describe('on a server that limits paged searches too', () => {
  onServerWith('sizelimit 110');

  test('a list says where it was cut', async () => {
    expect(await search({ keyword: 'u', limit: 500 })).toEqual({ ids: ids.slice(0, 110), hasMore: true });
    await expect(search({ keyword: 'u', offset: 110 })).rejects.toThrow('only its first 110 matches');
  });

  test('a batch of ids is split until all are found', async () => {
    expect(idsOf((await admin.data(BY_IDS, { ids })).usersByIds)).toEqual(ids);
  });

  test('a part of their groups is never taken for all', async () => {
    expect(await (await startWithLdap(slapd)).outcome('wei')).toBe('UNAVAILABLE');
  });
});
