import fc from 'fast-check';
import { openMemoryStore } from '../../adapters/stores/memory/memory-store.ts';
import { AccountUserService } from '../../application/accounts/account-user-service.ts';
import { slicePage } from '../../domain/paging.ts';
import { newAccount } from '../../domain/users/account.ts';

function sourceOf(name, people, asked: string[][] = []): any {
  const directory = {
    searchUsers: async (query) => slicePage(people, query),
    async findByUserIds(userIds) {
      asked.push(userIds);
      return people.filter(({ userId }) => userIds.includes(userId));
    },
  };
  return { name, directory };
}

async function serviceOf(accounts, sources) {
  const { users } = await openMemoryStore();
  await users.insert(accounts.map((it) => newAccount({ uid: it.userId, createdAt: 0, ...it })));
  return new AccountUserService(users, sources);
}

const people = (prefix, count) => Array.from({ length: count }, (_, i) => ({ userId: `${prefix}${i}` }));
const search = (service, offset, limit) => service.searchUsers({ keyword: '', includeDisabled: true, offset, limit });

test('any page is that part of the stored accounts followed by each directory', async () => {
  const [size, offset, limit] = [fc.nat(5), fc.nat(17), fc.integer({ min: 1, max: 8 })];
  const property = fc.asyncProperty(size, size, size, offset, limit, async (a, b, c, offset, limit) => {
    const [local, first, second] = [people('z', a), people('m', b), people('a', c)];
    const service = await serviceOf(local, [sourceOf('first', first), sourceOf('second', second)]);
    const { items, hasMore } = await search(service, offset, limit);
    expect({ items: items.map(({ userId }) => ({ userId })), hasMore }).toEqual(
      slicePage([...local, ...first, ...second], { offset, limit }),
    );
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});

test.each([1, 2, 10])('pages of %i show each id once, under the source that owns it', async (limit) => {
  const accounts = [{ userId: 'ann' }, { userId: 'bob', source: 'corp' }];
  const service = await serviceOf(accounts, [
    sourceOf(
      'corp',
      ['ANN', 'bob', 'cy'].map((userId) => ({ userId })),
    ),
  ]);
  const seen = [];
  for (let offset = 0, hasMore = true; hasMore; offset += limit) {
    const page = await search(service, offset, limit);
    seen.push(...page.items.map(({ userId, source }) => `${source}:${userId}`));
    hasMore = page.hasMore;
  }
  expect(seen).toEqual(['local:ann', 'corp:bob', 'corp:cy']);
});

test('a directory is asked once for a batch, and never about a local account', async () => {
  const asked = [];
  const accounts = [{ userId: 'ann' }, { userId: 'bob', source: 'corp' }, { userId: 'left', source: 'corp' }];
  const service = await serviceOf(accounts, [sourceOf('corp', [{ userId: 'bob', name: 'Bob' }], asked)]);
  await service.findByUserId('ann');
  const found = await service.findByUserIds(['ann', 'bob', 'left', 'nobody']);
  expect(found.map(({ userId, name }) => name ?? userId).sort()).toEqual(['Bob', 'ann', 'left']);
  expect(asked).toEqual([['bob', 'left', 'nobody']]);
});

test('an account is not described by a later holder of its name', async () => {
  const account = { userId: 'ann', name: 'The First', source: 'corp', subjectId: 's1' };
  const service = await serviceOf([account], [sourceOf('corp', [{ userId: 'ann', name: 'Later', subjectId: 's2' }])]);
  expect((await service.findByUserId('ann'))?.name).toBe('The First');
  expect((await search(service, 0, 10)).items[0].name).toBe('The First');
});
