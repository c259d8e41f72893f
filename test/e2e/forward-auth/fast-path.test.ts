import { basic } from '../../support/client.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { ADMIN_PASSWORD, startGatehouse } from '../../support/gatehouse.ts';

// They differ from one answer to the next, or between GET and HEAD.
const PASSING = ['date', 'x-request-id', 'connection', 'keep-alive'];

// HEAD always goes through Fastify.
test.each([
  '',
  '?',
  '?permission=ViewConfig&app=%E5%BA%97+1',
  '?permission=ViewConfig&app=other',
  '?permission=ViewConfig&app=%E5%BA%97+1&app=other',
  '?permission=ViewConfig&app=%zz',
  '?permission=ViewConfig&__proto__=x',
  '?permission=Nothing',
  '?app=other',
])('/auth/verify%s is answered alike with and without Fastify', async (query) => {
  const server = forThisTest(await startGatehouse());
  const user = await server.newUser('张三', { name: '100% 张', email: 'z@example.com' });
  await (await server.admin()).data(
    'mutation { grantRole(to: { user: "张三" }, role: "Viewer", on: { app: "店 1" }) { id } }',
  );
  for (const client of [user, server.client()]) {
    for (const accept of ['*/*', 'text/html']) {
      const ask = async (method) => {
        const { status, headers } = await client.request(`/auth/verify${query}`, { method, headers: { accept } });
        expect([headers.has('x-request-id'), headers.get('x-frame-options')]).toEqual([true, 'SAMEORIGIN']);
        return [status, [...headers].filter(([name]) => !PASSING.includes(name))];
      };
      expect(await ask('GET')).toEqual(await ask('HEAD'));
    }
  }
});

test('a refusal has tried its password once, and a pass is counted', async () => {
  const server = forThisTest(await startGatehouse());
  const statusWith = async (password) =>
    (await server.client({ authorization: basic('apollo', password) }).request('/auth/verify')).status;
  expect([await statusWith('wrong'), await statusWith(ADMIN_PASSWORD)]).toEqual([401, 200]);

  const admin = await server.admin();
  expect((await admin.data('{ audit(kind: "signin.failed") { items { target } } }')).audit.items).toEqual([
    { target: 'apollo' },
  ]);
  const metrics = await (await admin.request('/metrics')).text();
  for (const status of [200, 401]) expect(metrics).toContain(`_count{route="/auth/verify",status="${status}"} 1\n`);
});
