import { schema } from '../../../adapters/graphql/schema.ts';
import { PASSWORD, startGatehouse } from '../../support/gatehouse.ts';
import { SMTP } from '../../support/mailbox.ts';
import { startOidcProvider } from '../../support/oidc-provider.ts';
import { MUTATIONS, QUERIES } from './fields.ts';
import { ROUTES } from './routes.ts';
import { buildWorld, CALLERS, fill } from './world.ts';

let provider;
let server;
let passwordHash;

beforeAll(async () => {
  provider = await startOidcProvider();
  server = await startGatehouse({ profile: 'auth,oidc,cas', ...provider.settings, casUrl: provider.url, ...SMTP });
  await provider.serve(server.url);
  passwordHash = await server.deps.passwordHasher.hash(PASSWORD);
});
afterAll(() => Promise.all([server.close(), provider.close()]));

const newWorld = (row) => buildWorld(server, passwordHash, row);

let untouched;
/** A query changes nothing, so all of them can ask about one world. */
function worldForQueries() {
  untouched ??= newWorld('$review');
  return untouched;
}

async function expectOfEachCaller(expected, ask, world, callers = CALLERS) {
  const answers = {};
  for (const caller of callers) {
    const { clients, names } = await world();
    answers[caller] = await ask(await clients[caller], names);
  }
  expect(answers).toEqual(
    Object.fromEntries(callers.map((caller, i) => [caller, expected[i] ?? expected[CALLERS.indexOf('owner')]])),
  );
}

describe.each([
  ['query', QUERIES, schema.getQueryType()],
  ['mutation', MUTATIONS, schema.getMutationType()],
])('%s', (operation, rows, type) => {
  test('every field has a row', () => {
    expect(new Set(rows.map(([field]) => /^\w+/.exec(field)[0]))).toEqual(new Set(Object.keys(type.getFields())));
  });

  test.each(rows)('%s', (field, expected) =>
    expectOfEachCaller(
      expected,
      async (client, names) => {
        const { code = 'ok', errors } = await client.graphql(`${operation} { ${fill(field, names)} }`);
        return errors && !errors[0].extensions.reason ? `${code}, with no reason` : code;
      },
      operation === 'query' ? worldForQueries : () => newWorld(field),
      [...CALLERS, 'configurer'],
    ),
  );
});

describe('route', () => {
  test('every route has a row', () => {
    const listed = new Set(ROUTES.map(({ route }) => route));
    // HEAD runs the handler of GET.
    const served = server.http.routes.map((route) => {
      const anyMethod = route.replace(/^\S+/, '*');
      return listed.has(anyMethod) ? anyMethod : route.replace(/^HEAD/, 'GET');
    });
    expect(listed).toEqual(new Set(served));
  });

  test.each(ROUTES.map((row) => [row.route, row.path ?? '', row]))(
    '%s %s',
    (route, _, { path, json, form, headers: own, expected }) =>
      expectOfEachCaller(
        expected,
        async (client, names) => {
          const [method, pattern] = route.replace(/^\*/, 'GET').split(' ');
          const options = JSON.parse(
            fill(JSON.stringify({ json, form, headers: { accept: 'application/json', ...own } }), names),
          );
          const response = await client.request(fill(path ?? pattern, names), { method, ...options });
          await response.arrayBuffer();
          return response.status;
        },
        () => newWorld(path ?? ''),
      ),
  );
});
