import { basic } from '../../support/client.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { ADMIN_PASSWORD, startGatehouse } from '../../support/gatehouse.ts';

const HEADERS = ['remote-user', 'remote-name', 'remote-email', 'remote-groups', 'cache-control', 'content-type'];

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
  const ask = async (method) => {
    const { status, headers } = await user.request(`/auth/verify${query}`, { method });
    return [status, headers.has('x-request-id'), ...HEADERS.map((name) => headers.get(name))];
  };
  expect(await ask('GET')).toEqual(await ask('HEAD'));
});

test('a refusal that is handed on to Fastify has tried its password once, and a pass is counted', async () => {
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
