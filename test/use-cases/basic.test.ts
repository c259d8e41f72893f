import { openTestCore } from '../support/core.ts';
import { forThisTest } from '../support/for-this-test.ts';
import { ADMIN_PASSWORD } from '../support/gatehouse.ts';

test('parallel Basic requests share one check and one audit entry', async () => {
  const core = forThisTest(await openTestCore({ bcryptThreads: 1, bcryptQueue: 1 }));
  const authorization = { scheme: 'basic', username: 'apollo', password: ADMIN_PASSWORD };
  const script = core.visitor({ authorization });

  const users = await Promise.all(Array.from({ length: 50 }, () => script.getMe()));

  expect(users.map((user) => user.userId)).toEqual(Array(50).fill('apollo'));
  const { items } = await core.shell.searchAudit({ kind: 'signin.succeeded', offset: 0, limit: 100 });
  expect(items.filter((entry) => entry.via === 'basic')).toHaveLength(1);
});
