import { auditServer } from 'graphql-http';
import { startGatehouse } from '../../support/gatehouse.ts';

test('passes every MUST and SHOULD audit of graphql-http', async () => {
  const server = await startGatehouse();
  try {
    const results = (await auditServer({ url: `${server.url}/graphql` })).filter(({ name }) =>
      /^(MUST|SHOULD)/.test(name),
    );
    expect(results.length).toBeGreaterThan(30);
    expect(results.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
  } finally {
    await server.close();
  }
});
