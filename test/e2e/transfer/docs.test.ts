import { codeBlocks } from '../../support/docs.ts';
import { startGatehouse } from '../../support/gatehouse.ts';

test('the examples of the guides to importing users and to moving from Apollo run as written', async () => {
  const server = await startGatehouse();
  try {
    const admin = await server.admin();
    const [preview] = codeBlocks('docs/guides/import-users.md', 'graphql');
    const [openToAll] = codeBlocks('docs/guides/moving-from-apollo.md', 'graphql');
    expect((await admin.data(preview)).importUsers).toMatchObject({ applied: false, rows: [{ username: 'ann' }] });
    await admin.data(openToAll);
    const file = Buffer.from(codeBlocks('docs/guides/import-users.md', 'csv')[0]).toString('base64');
    await admin.data('mutation($file: String!) { importUsers(file: $file) { created } }', { file });
    const zoe = await server.client().signIn('007', 'a lantern in the yard');
    expect(await zoe.data('{ can(permission: "ViewConfig", on: { app: "shop", env: "DEV" }) }')).toEqual({ can: true });
  } finally {
    await server.close();
  }
});
