// Texts and requests at and past every limit. They are drawn from the schema and the list of routes, so that a new
// field or route is covered too. The tests check the answers, and the benchmark how long the server is held.
import fc from 'fast-check';
import { getNamedType, getNullableType, isInputObjectType, isListType, isNonNullType, isObjectType } from 'graphql';
import { range } from './range.js';

const BODY = 1_000_000;
const HEADERS = 30_000;

const filled = (unit, bytes) =>
  unit.repeat(Math.max(1, Math.floor(bytes / Buffer.byteLength(JSON.stringify(unit).slice(1, -1)))));

/** Normalising has to move each of the later accents past all of the earlier ones. */
export const accents = (count) => `a${'\u0301'.repeat(count / 2)}${'\u0316'.repeat(count / 2)}`;

const UNITS = [
  ...'a ,;=:."\\([{<%/@*+\n\t0ßﷺ한\u0301',
  'a,',
  'a=b;',
  'a=b&',
  '%41',
  '\\41',
  '""',
  '1.',
  '::',
  'cannot represent ',
  '; ',
  '(a',
  '<!--',
];

/** Long and repetitive, perhaps with an end that makes a pattern fail late. `bytes` is its greatest size in JSON. */
export function longText(bytes) {
  const size = fc.constantFrom(...[128, 256, 510, 1020, 2040, 20_000, 200_000].filter((it) => it < bytes), bytes);
  const repeated = fc.tuple(fc.constantFrom(...UNITS), size, fc.constantFrom('', 'x', '"', '\u0301'));
  return fc.oneof(
    { weight: 3, arbitrary: repeated.map(([unit, most, end]) => filled(unit, most - 2) + end) },
    size.map((most) => accents(2 * Math.floor(Math.min(most, (bytes - 1) / 2) / 2) - 2)),
  );
}

/** `known` has lists of telling values, such as the users who hold the most, by the name of the argument. */
function valueFor({ name, type }, known, bytes) {
  const inner = getNullableType(type);
  const telling = known[name] && fc.constantFrom(...known[name]);
  if (isListType(inner)) {
    // The items share the list's bytes, or a list of lists would be too long to write down.
    const fitting = (length, least) => Math.max(1, Math.min(length, Math.floor(bytes / least)));
    const numbered = isInputObjectType(getNamedType(inner))
      ? []
      : [fc.constant(range(fitting(1000, 16), (i) => `${known.prefix}${i}`))];
    const copies = fc.constantFrom(1, 1000, 1000, 1001).chain((wanted) => {
      const length = fitting(wanted, 32);
      return valueFor({ name, type: inner.ofType }, known, bytes / length).map((item) => range(length, () => item));
    });
    return fc.oneof(copies, ...numbered, fc.constant(range(fitting(100_000, 2), () => 'a')));
  }
  if (isInputObjectType(inner)) {
    const parts = Object.values(inner.getFields());
    const one = (part) => valueFor(part, known, bytes / 2).map((value) => ({ [part.name]: value }));
    return inner.isOneOf ? fc.oneof(...parts.map(one)) : valuesFor(parts, known, bytes / 2);
  }
  if (inner.name === 'Boolean') return fc.boolean();
  const usual = telling ?? (inner.name === 'Int' ? fc.constantFrom(1, 31, 500) : fc.constant('a'));
  const extreme = inner.name === 'Scope' ? longText(bytes).map((app) => ({ app })) : longText(bytes);
  return fc.oneof({ weight: 6, arbitrary: usual }, extreme);
}

function valuesFor(parts, known, bytes) {
  const requiredKeys = parts
    .filter(({ name, type }) => isNonNullType(type) || name === 'limit')
    .map(({ name }) => name);
  return fc.record(Object.fromEntries(parts.map((part) => [part.name, valueFor(part, known, bytes)])), {
    requiredKeys,
  });
}

function everyField(type, repeat = {}) {
  const named = getNamedType(type);
  if (!isObjectType(named)) return '';
  const fields = Object.values(named.getFields()).map(({ name, type }) => {
    const field = `${name} ${everyField(type, repeat.name === name ? {} : repeat)}`;
    if (repeat.name !== name || repeat.isDone) return field;
    repeat.isDone = true;
    return range(29, (i) => `${repeat.alias}${i}: ${field}`).join(' ');
  });
  return `{ ${fields.join(' ')} }`;
}

const literal = (value) => JSON.stringify(value).replace(/(?<=[{,])"(\w{1,30})":/g, '$1:');

const post = (name, query, variables) => ({
  name,
  path: '/graphql',
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ query, variables }),
});

/** For one field of the query or mutation type: alone, under the most aliases, or with one of its own fields under them. */
export function fieldRequests(root, { name, args, type }, known) {
  const inner = everyField(type).match(/\w+/g) ?? ['none'];
  const shape = fc.record({
    values: valuesFor(args, known, BODY / 2),
    aliased: fc.constantFrom(null, name, name, ...(inner.length > 1 ? [0, 1] : [])),
    which: fc.constantFrom(...inner),
    alias: fc.constantFrom('a', 'a'.repeat(250)),
    isInline: fc.constantFrom(false, false, true),
  });
  return shape.map(({ values, aliased, which, alias, isInline }) => {
    const given = args.filter((arg) => arg.name in values);
    const list = (write) => (given.length > 0 ? `(${given.map(write)})` : '');
    const passed = list((arg) => `${arg.name}: ${isInline ? literal(values[arg.name]) : `$${arg.name}`}`);
    const field = `${name}${passed} ${everyField(type, typeof aliased === 'number' ? { name: which, alias } : {})}`;
    const fields = aliased === name ? range(30, (i) => `${alias}${i}: ${field}`).join(' ') : field;
    const declared = isInline ? '' : list((arg) => `$${arg.name}: ${arg.type}`);
    return post(name, `${root.name.toLowerCase()}${declared} { ${fields} }`, isInline ? undefined : values);
  });
}

const HEADER_NAMES = `accept accept-encoding accept-language authorization content-type cookie host if-none-match origin
  user-agent x-forwarded-for x-forwarded-host x-original-url x-request-id`.split(/\s+/);
const FIELD_NAMES =
  'username password userDisplayName email keyword rd lang state query variables permission app'.split(' ');
const HEADER_STARTS = ['', 'Basic ', 'Bearer ', 'SESSION=', 'http://', 'text/html;', 'application/json;'];

const asHeader = (text) =>
  Buffer.from(text.replace(/[\n\t]/g, ' '))
    .toString('latin1')
    .slice(0, HEADERS);
const asUrlPart = (text) =>
  encodeURIComponent(text)
    .slice(0, HEADERS)
    .replace(/%(?:[C-F].(?:%..)?|.?)$/, '');
const numberedUpTo = (bytes, write) => range(bytes / write(99_999).length, write).join('');

/** A value for one of the headers that Gatehouse reads. */
export const longHeader = fc.oneof(
  fc.tuple(fc.constantFrom(...HEADER_STARTS), longText(HEADERS)).map(([start, text]) => asHeader(start + text)),
  longText(20_000).map((text) => `Basic ${Buffer.from(`${text}:${text}`).toString('base64')}`.slice(0, HEADERS)),
  fc
    .constantFrom(
      (i) => `GATEHOUSE_TRIP_${i}=a; `,
      (i) => `l${i};q=0.${i},`,
      (i) => `10.0.${i % 256}.1, `,
      (i) => `a/b${i};c=d,`,
    )
    .map((write) => numberedUpTo(HEADERS, write)),
);

/** For a route, given as "METHOD /path": one of its address, its headers and its body is extreme. */
export function routeRequests(route) {
  const [method, pattern] = route.split(' ');
  const path = (part) => pattern.replace(/:\w+|\*/, () => part);
  const field = fc.constantFrom(...FIELD_NAMES);
  const sent = (type) => (body) => ({ path: path('a'), headers: { 'content-type': type }, body });
  const named = (text) =>
    fc.tuple(field, text).map(([name, value]) => ({ username: 'a', password: 'a', [name]: value }));
  const withBody = [
    fc
      .oneof(
        named(longText(BODY)).map((fields) => JSON.stringify(fields)),
        fc.constant(`${'['.repeat(BODY / 2)}${']'.repeat(BODY / 2)}`),
        fc.constant(`{${numberedUpTo(BODY, (i) => `"${i}a":0,`)}"a":0}`),
      )
      .map(sent('application/json')),
    fc
      .oneof(
        named(longText(10_000)).map((fields) => `${new URLSearchParams(fields)}`),
        fc.constantFrom(30_000, BODY).map((bytes) => numberedUpTo(bytes, (i) => `a${i}=&`)),
        longText(BODY),
      )
      .map(sent('application/x-www-form-urlencoded')),
  ];
  return fc
    .oneof(
      longText(2040).map((text) => ({ path: path(asUrlPart(text)) })),
      fc.tuple(field, longText(HEADERS)).map(([name, text]) => ({ path: `${path('a')}?${name}=${asUrlPart(text)}` })),
      {
        weight: 3,
        arbitrary: fc
          .tuple(fc.constantFrom(...HEADER_NAMES), longHeader)
          .map(([name, value]) => ({ path: path('a'), headers: { accept: 'text/html', [name]: value } })),
      },
      ...(['GET', 'HEAD'].includes(method) ? [] : withBody),
    )
    .map((request) => ({ name: route, method, ...request }));
}

const joined = (count, write) => range(count, write).join(' ');
const QUESTION = '{permission: "ViewConfig", on: {app: "a", env: "b", cluster: "c", namespace: "d"}}';
const TYPE_TREE =
  'name description fields { name description args { name description type { name kind } } type { name kind';

/** Documents that are costly to parse, to validate or to refuse, whatever their fields. */
export const DOCUMENT_REQUESTS = [
  post('a refused value that looks like a message', 'query($n: Int) { groups(limit: $n) { hasMore } }', {
    n: filled('cannot represent ', BODY),
  }),
  post('a run of accents', 'query($id: ID) { sessions(userId: $id) { hasMore } }', { id: accents(50_000) }),
  post('questions written inline', `{ check(questions: [${joined(1000, () => QUESTION)}]) { allowed } }`),
  post(
    'the most tokens',
    `{ ${joined(24, (i) => `a${i}: usersByIds(userIds: [${joined(2000, () => '1')}]) { name }`)} }`,
  ),
  post(
    'wrong values',
    `{ ${joined(24, (i) => `a${i}: usersByIds(userIds: [${joined(2000, () => '1.5')}]) { name }`)} }`,
  ),
  post(
    'repeats with long arguments',
    `{ ${joined(10, () => `check(questions: [${joined(210, () => QUESTION)}]) { allowed }`)} }`,
  ),
  post(
    'many repeats with arguments',
    `{ ${joined(30, (i) => `a${i % 3}: usersByIds(userIds: [${joined(199, () => '1')}]) { name }`)} }`,
  ),
  post('repeats with one long text', `{ ${joined(10, () => `user(userId: "${'\\t'.repeat(30_000)}") { name }`)} }`),
  post('repeats with no arguments', `{ me { ${joined(498, () => 'name')} } }`),
  post('repeats of objects', `{ ${joined(249, () => 'me { name }')} }`),
  post(
    'many variables',
    `query(${joined(2000, (i) => `$v${i}: ID!`)}) { usersByIds(userIds: [${joined(2000, (i) => `$v${i}`)}]) { name } }`,
  ),
  post(
    'one fragment in many operations',
    `${joined(49, (i) => `query Q${i}($v: ID!) { ...F }`)} fragment F on Query { ${joined(12, (i) => `a${i}: usersByIds(userIds: [${joined(2000, () => '$v')}]) { name }`)} }`,
  ),
  post('many arguments', `{ me(${joined(16_000, (i) => `a${i}: 1`)}) { name } }`),
  post('one argument many times', `{ user(${joined(16_000, () => 'userId: 1')}) { name } }`),
  post('many directives', `{ me ${joined(24_000, () => '@a')} { name } }`),
  post('many fields in a scope', `{ can(permission: "a", on: {${joined(16_000, (i) => `a${i}: 1`)}}) }`),
  post('unknown names', `{ ${joined(499, (i) => `${'user'.repeat(62)}${i}`)} }`),
  post(
    'type definitions',
    joined(50, (i) => `type T${i} { ${joined(320, (j) => `f${j}: ID`)} }`),
  ),
  post('comments', `${'#\n'.repeat(59_000)}{ me { name } }`),
  post('a block string', `{ user(userId: """${' \n'.repeat(BODY / 4)}""") { name } }`),
  post(
    'introspection under aliases',
    `{ ${joined(3, (i) => `${'a'.repeat(250)}${i}: __schema { ...S }`)} } fragment S on __Schema { types { ${TYPE_TREE} fields { name description args { name description } } } } } }`,
  ),
  post(
    'aliases within introspection',
    `{ __schema { types { fields { type { ofType { fields { ${joined(3, (i) => `${'a'.repeat(250)}${i}: args { name description type { name kind ofType { name kind } } }`)} } } } } } } }`,
  ),
  post('unknown fields in a variable', 'mutation($i: UserInput!) { createOrUpdateUser(input: $i) { name } }', {
    i: Object.fromEntries(range(32, (i) => [`a${i}`, filled('"', 30_000)])),
  }),
  post('a variable nested deeply', 'query($s: Scope!) { can(permission: "a", on: $s) }', {
    s: JSON.parse(`${'['.repeat(2000)}${']'.repeat(2000)}`),
  }),
  post('many empty questions', 'query($q: [Question!]!) { check(questions: $q) { allowed } }', {
    q: range(29_000, () => ({})),
  }),
  post('many short questions', 'query($q: [Question!]!) { check(questions: $q) { allowed } }', {
    q: range(37_000, () => ({ permission: '', on: {} })),
  }),
  post('many variables that are not used', '{ me { name } }', Object.fromEntries(range(29_000, (i) => [`v${i}`, 1]))),
  post(
    'many full lists',
    `query(${joined(4, (i) => `$q${i}: [Question!]!`)}) { ${joined(4, (i) => `a${i}: check(questions: $q${i}) { allowed }`)} }`,
    Object.fromEntries(range(4, (i) => [`q${i}`, range(2000, () => ({ permission: '', on: {} }))])),
  ),
  post('the longest list', 'query($ids: [ID!]!) { usersByIds(userIds: $ids) { name } }', {
    ids: range(500_000, () => 1),
  }),
  post(
    'one long variable in every question',
    `query($env: String) { check(questions: [${joined(1000, () => '{permission: "ViewConfig", on: {env: $env}}')}]) { allowed } }`,
    { env: `${' '.repeat(900_000)}PRO` },
  ),
];

/** Files for `importUsers` of the greatest size that a request takes. */
export const USER_FILES = {
  'the most rows': `username,name,email\n${range(10_000, (i) => `imported${i},Imported Person ${i},imported${i}@example.com`).join('\n')}`,
  'the most groups': `username,groups\n${range(150, (i) => `joiner${i},${range(1000, (j) => `g${j}`).join('|')}`)
    .join('\n')
    .slice(0, 690_000)}`,
  'blank lines': `username\n${'\n'.repeat(690_000)}a`,
  'blank lines in htpasswd': `a:$apr1$a\n${'\n'.repeat(690_000)}`,
  'wide headers': `${`${'a,;|\t'.repeat(2700)}\n`.repeat(49)}username\na`,
  'many columns': `${','.repeat(19_000)}username\n${'a\n'.repeat(9000)}`,
  accents: `username,enabled,groups\n${range(110, () => range(3, () => accents(1020)).join(',')).join('\n')}`,
  'a legacy code page': Buffer.from(
    `username,name\n${range(9000, (i) => `u${i},${'Jos\xe9 '.repeat(12)}`).join('\n')}`,
    'latin1',
  ),
};

export function importRequest(name, file, flags = '') {
  const query = `mutation($file: String!) { importUsers(file: $file, skipInvalid: true ${flags}) { applied } }`;
  return post(`importUsers of ${name}`, query, { file: Buffer.from(file).toString('base64') });
}

/** `count` requests for each field and each route, the same ones for the same seed. Those that write come last. */
export function* extremeRequests({ schema, routes, known, seed, count }) {
  let draws = 0;
  const sample = (arbitrary) => fc.sample(arbitrary, { seed: seed + draws++, numRuns: count, unbiased: true });
  yield* DOCUMENT_REQUESTS;
  for (const root of [schema.getQueryType(), schema.getMutationType()]) {
    for (const field of Object.values(root.getFields())) yield* sample(fieldRequests(root, field, known));
  }
  for (const route of routes) yield* sample(routeRequests(route));
}
