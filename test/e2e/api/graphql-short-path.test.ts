// A repeated JSON POST goes round Yoga, and may be compiled. Its answers must be those of the long way.
import { jest } from '@jest/globals';
import fc from 'fast-check';
import { type GraphQLNamedType, getNamedType, isInputObjectType, isObjectType, parse } from 'graphql';
import { KnownQuery, RUNS_BEFORE_COMPILING } from '../../../adapters/graphql/known-queries.ts';
import { compileQuestion } from '../../../adapters/graphql/questions.ts';
import { schema } from '../../../adapters/graphql/schema.ts';
import { unavailable } from '../../../domain/errors.ts';
import { startGatehouse } from '../../support/gatehouse.ts';

const CAN = 'query Can($p: String!, $on: Scope!, $user: ID) { can(permission: $p, on: $on, userId: $user) }';
const CHECK = `query($questions: [Question!]!) { answers: check(questions: $questions) { ...Why allowed } }
  fragment Why on Decision { __typename reason grant { scope createdAt expiresAt subject { kind } } }`;
const SHOP = { permission: 'ViewConfig', on: { app: 'shop' } };

let server;
let ann;
beforeAll(async () => {
  server = await startGatehouse();
  ann = await server.newUser('ann');
  await (await server.admin()).data(
    'mutation { grantRole(to: {user: "ann"}, role: "Viewer", on: {app: "shop"}) { id } }',
  );
  for (let run = 0; run <= RUNS_BEFORE_COMPILING; run++) {
    await ann.data(CAN, { p: 'ViewConfig', on: {} });
    await ann.data(CHECK, { questions: [] });
  }
});
afterEach(() => jest.restoreAllMocks());
afterAll(() => server.close());

async function post(client, json, headers) {
  const response = await client.request('/graphql', { json, headers });
  return { status: response.status, type: response.headers.get('content-type'), body: await response.text() };
}

/** Only Yoga reads this media type. */
const LONG_WAY = { 'content-type': 'application/graphql+json' };

async function sameBothWays(json, { client = ann, headers = {} } = {}) {
  const answer = await post(client, json, headers);
  expect(answer).toEqual(await post(client, json, { ...headers, ...LONG_WAY }));
  return answer;
}

const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant(undefined));
const mostly = (good) => fc.oneof({ arbitrary: good, weight: 6 }, { arbitrary: junk, weight: 1 });
const permission = mostly(fc.constantFrom('ViewConfig', 'ViewConfig', 'AssignRole', 'Nothing'));
const on = mostly(fc.constantFrom({ app: 'shop' }, { app: 'shop', env: ' prod' }, {}, { app: '' }, { ap: 'shop' }));
const question = mostly(fc.record({ permission, on }));
const SEEDED = { seed: 7, numRuns: 100 };

test.each([
  { query: CAN, variables: { p: 'ViewConfig', on: {} } },
  { query: '{ can(permission: "ViewConfig", on: {app: "NEW"}) }' },
])('the two ways differ for $query', async ({ query, variables }) => {
  await ann.data(query.replace('NEW', 'old'), variables);
  const run = jest.spyOn(KnownQuery.prototype, 'run');
  await post(ann, { query, variables }, LONG_WAY);
  expect(run).not.toHaveBeenCalled();
  await post(ann, { query, variables }, {});
  expect(run).toHaveBeenCalledTimes(1);
});

describe('a compiled query', () => {
  test.each([
    [CAN, true],
    [CHECK, true],
    ['query($app: String) { can(permission: "ViewConfig", on: {app: $app}) }', false],
    ['query($p: String!, $on: Scope = {}) { can(permission: $p, on: $on) }', false],
    ['query($p: String!, $__proto__: Scope!) { can(permission: $p, on: $__proto__) }', false],
    ['query($p: String!, $on: Scope!, $if: Boolean!) { can(permission: $p, on: $on) @skip(if: $if) }', false],
    ['query($subject: SubjectInput) { grants(subject: $subject) { hasMore } }', false],
  ])('is made of %s: %s', (query, isCompiled) => {
    const document = parse(query);
    expect(compileQuestion(document, document.definitions[0] as any) !== null).toBe(isCompiled);
  });

  test('answers `can` alike, whatever the variables', () => {
    const variables = fc.record({ p: permission, on, user: mostly(fc.constantFrom(undefined, null, 'ANN', 'apollo')) });
    return fc.assert(
      fc.asyncProperty(mostly(variables), async (variables) => void (await sameBothWays({ query: CAN, variables }))),
      SEEDED,
    );
  });

  test('answers `check` alike, whatever the questions', () =>
    fc.assert(
      fc.asyncProperty(fc.oneof(fc.array(question, { maxLength: 3 }), question), async (questions) => {
        await sameBothWays({ query: CHECK, variables: { questions } });
      }),
      SEEDED,
    ));

  test.each([
    ['one question in place of a list', SHOP, /"allowed":true/],
    ['an unknown field', [{ ...SHOP, user: 'apollo' }], /is not defined by type/],
    ['too many questions', Array(1001).fill(SHOP), /At most 1000/],
    ['a great many nulls', Array(2000).fill(null), /Too many errors/],
    ['more nulls than a list takes', Array(2001).fill(null), /At most 1000 items/],
    ['a wide scope', [{ ...SHOP, on: { ...Array(40).fill('x') } }], /at most 32 fields/],
  ])('treats %s alike', async (_, questions, expected) => {
    expect((await sameBothWays({ query: CHECK, variables: { questions } })).body).toMatch(expected);
  });

  test.each([
    [unavailable('The store is down.'), 503],
    [new Error('a secret detail'), 500],
  ])('reports %s alike, and asks the store once', async (error, status) => {
    const read = jest.spyOn(server.deps.grants, 'findCandidates').mockRejectedValue(error);
    const answer = await sameBothWays({ query: CAN, variables: { p: 'ViewConfig', on: {} } });
    expect(answer).toMatchObject({ status, body: expect.not.stringContaining('secret') });
    expect(read).toHaveBeenCalledTimes(2);
  });

  test('answers for whoever is calling now', async () => {
    const json = { query: CAN, variables: { p: 'ViewConfig', on: SHOP.on } };
    expect((await sameBothWays(json)).body).toBe('{"data":{"can":true}}');
    expect((await sameBothWays(json, { client: await server.newUser('bob') })).body).toBe('{"data":{"can":false}}');
    expect((await sameBothWays(json, { client: server.client() })).body).toContain('UNAUTHENTICATED');
  });
});

describe('a query that differs from a known one in its strings', () => {
  const inline = (app) => ({ query: `{ can(permission: "ViewConfig", on: {app: ${app}}) }` });

  test.each([
    ['"shop"', /"can":true/],
    ['"sh\\u006fp"', /"can":true/],
    ['"""shop"""', /"can":true/],
    ['"shop" # "blog"\n', /"can":true/],
    ['"blog"', /"can":false/],
    ['""', /not blank/],
    ['shop', /in quotes/],
    ['"shop', /Unterminated/],
    ['"shop", app: "blog"', /only one input field/],
  ])('is answered alike with %s', async (app, expected) => {
    await post(ann, inline('"first"'), {});
    expect((await sameBothWays(inline(app))).body).toMatch(expected);
  });

  test('is validated anew where the strings decide whether it is valid', async () => {
    const twice = (second) => `{ can(permission: "ViewConfig", on: {}) can(permission: "${second}", on: {}) }`;
    await ann.data(twice('ViewConfig'));
    expect((await sameBothWays({ query: twice('AssignRole') })).body).toContain('differing arguments');
  });

  test.each([
    (at) => `{ can(permission: "ViewConfig", on: {}, at: "${at}") }`,
    (at) => `query($at: DateTime = "${at}") { can(permission: "ViewConfig", on: {}, at: $at) }`,
  ])('is validated anew where it names a time, %#', async (query) => {
    await ann.data(query(new Date().toISOString()));
    expect((await sameBothWays({ query: query('last Tuesday') })).body).toContain('A DateTime is ISO 8601');
  });

  test('can skip validation otherwise, since no other part of a question tells one string from another', () => {
    const inputsOf = (type: GraphQLNamedType): string[] =>
      isInputObjectType(type)
        ? Object.values(type.getFields()).flatMap((it) => inputsOf(getNamedType(it.type)))
        : [type.name];
    const argumentsBelow = (type: GraphQLNamedType): unknown[] =>
      isObjectType(type)
        ? Object.values(type.getFields()).flatMap((it) => [...it.args, ...argumentsBelow(getNamedType(it.type))])
        : [];
    const { can, check } = schema.getQueryType().getFields();
    const inputs = [...can.args, ...check.args]
      .filter(({ name }) => name !== 'at')
      .flatMap((it) => inputsOf(getNamedType(it.type)));
    expect(new Set(inputs)).toEqual(new Set(['String', 'ID', 'Scope', 'Boolean']));
    expect(argumentsBelow(getNamedType(check.type))).toEqual([]);
  });
});

describe('a known query', () => {
  const json = { query: CAN, variables: { p: 'ViewConfig', on: SHOP.on } };

  test.each([
    '',
    '*/*',
    'application/json, text/plain, */*',
    'application/graphql-response+json, application/json;q=0.9',
    'application/graphql-response+json; charset=utf-8',
    'application/json, application/graphql-response+json',
    'application/json; charset=latin1',
    'text/event-stream, application/json',
    'image/png',
  ])('is answered alike, right or wrong, for Accept: %s', async (accept) => {
    await sameBothWays(json, { headers: { accept } });
    await sameBothWays({ query: CAN }, { headers: { accept } });
  });

  test.each([
    [{ operationName: 'Can' }, 200],
    [{ operationName: null, extensions: {} }, 200],
    [{ operationName: 'Other' }, 400],
    [{ extensions: [] }, 400],
    [{ variables: '{}' }, 400],
    [{ unknown: 1 }, 400],
  ])('is answered alike with %j', async (extra, status) => {
    expect((await sameBothWays({ ...json, ...extra })).status).toBe(status);
  });

  test('gives its keys in the order asked', async () => {
    const query = '{ me { name __typename userId } can(permission: "ViewConfig", on: {}) __typename }';
    await ann.data(query);
    expect((await sameBothWays({ query })).body).toBe(
      '{"data":{"me":{"name":"ann","__typename":"User","userId":"ann"},"can":false,"__typename":"Query"}}',
    );
  });

  test('still takes exactly one field of a @oneOf input', async () => {
    const query = 'mutation($to: SubjectInput!) { grantRole(to: $to, role: "Viewer", on: {app: "wiki"}) { role } }';
    const client = await server.admin();
    await client.data(query, { to: { user: 'ann' } });
    const answer = await sameBothWays({ query, variables: { to: { user: 'ann', group: 'everyone' } } }, { client });
    expect(answer).toMatchObject({ status: 400, body: expect.stringContaining('Exactly one key') });
  });

  test('runs a mutation that fails only once', async () => {
    const query = 'mutation($name: ID!) { createGroup(name: $name) { name } }';
    const client = await server.admin();
    await client.data(query, { name: 'first' });
    const insert = jest.spyOn(server.deps.groups, 'insert').mockRejectedValue(unavailable('It is down.'));
    expect((await client.graphql(query, { name: 'second' })).code).toBe('UNAVAILABLE');
    expect(insert).toHaveBeenCalledTimes(1);
  });
});
