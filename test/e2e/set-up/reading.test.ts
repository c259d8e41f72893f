import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parse } from 'yaml';
import { readSetUp } from '../../../adapters/set-up/files/read-set-up.ts';
import { toYaml } from '../../../adapters/set-up/files/write-set-up.ts';
import { folderOf, mistakesIn, read, SECRET } from './files.ts';

const YAML = `name: platform
groups:
  ops:
    members:
      - zoë
portals:
  wiki:
    secondFactor: true
    maxSignInMinutes: 1440
grants:
  - { to: { group: ops }, role: Master, on: { app: shop, env: PRO }, expiresAt: 2031-01-31T18:00:00Z }
`;
const SET_UP = {
  name: 'platform',
  groups: { ops: { members: ['zoë'] } },
  portals: { wiki: { secondFactor: true, maxSignInMinutes: 1440 } },
  grants: [
    { to: { group: 'ops' }, role: 'Master', on: { app: 'shop', env: 'PRO' }, expiresAt: '2031-01-31T18:00:00Z' },
  ],
};
const JSON_TEXT = JSON.stringify(SET_UP, null, '\t');

describe('files as people save them', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const FORMS = {
    'as it is': (text) => text,
    'a byte-order mark': (text) => `\ufeff${text}`,
    'UTF-16': utf16,
    'UTF-16, big-endian': (text) => utf16(text).swap16(),
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'no last line end': (text) => text.trimEnd(),
    'trailing spaces and lines': (text) => `${text.replaceAll('\n', '  \n')}\n   \n\n`,
    'a number in quotes': (text) => text.replace('1440', '"1440"'),
    'a whole number with a point': (text) => text.replace('1440', '1440.0'),
    'a flag in capitals': (text) => text.replace('true', '"TRUE"'),
    'a space before the time': (text) => text.replace('31T18', '31 18'),
    'a time with no seconds': (text) => text.replace(':00:00Z', ':00Z'),
  };

  test.each(Object.keys(FORMS))('%s', async (form) => {
    expect(await read({ 'a.yaml': FORMS[form](YAML) })).toEqual(SET_UP);
    expect(await read({ 'a.json': FORMS[form](JSON_TEXT) })).toEqual(SET_UP);
  });

  test.each([
    ['markers of documents', 'a.yml', `%YAML 1.1\n---\n${YAML}...\n---\n# Nothing yet\n`],
    ['comments and yes', 'a.yaml', YAML.replace('true', 'yes # for audits')],
    ['capitals in the path', 'Our files (2)/配置.YAML', YAML],
    ['JSON in a YAML file', 'a.yaml', JSON.stringify(SET_UP)],
    ['comments and a trailing comma', 'a.JSON', `// Ours\n${JSON_TEXT.replace(/\n\}$/, ', "$schema": "x",\n}')}`],
  ])('%s', async (_, name, text) => expect(await read({ [name]: text })).toEqual(SET_UP));

  test('closing brackets under their keys', async () => {
    const text = 'name: a\ngroups: {\n  ops: {\n    members: [\n      ann,\n    ]\n  }\n}\nservices:\n  ci: {\n  }\n';
    expect(await read(text)).toEqual({ name: 'a', groups: { ops: { members: ['ann'] } }, services: { ci: {} } });
  });

  test('tabs between brackets', async () => {
    expect(await read('name: a\ngroups:\n  ops: {\tmembers: [ann, \tbob]\t}')).toMatchObject({
      groups: { ops: { members: ['ann', 'bob'] } },
    });
  });

  test.each([
    ['"a\tb\t"', 'a\tb\t'],
    ['a \t\tb', 'a \t\tb'],
    ['|\n      a [\n      ]\n      b\tc', 'a [\n]\nb\tc\n'],
    ['|\n      ] a', '] a\n'],
  ])('such brackets and tabs leave the text %j as it is', async (written, description) => {
    const groups = 'groups: {\t\ta: {\n  },\t\t\tb: {\tmembers: [ann\t]\n  }\n}';
    const { services } = await read(`${groups}\nservices:\n  ci:\n    description: ${written}\nname: a\nx-a: [\n]`);
    expect(services.ci).toEqual({ description });
  });

  test('a zone with no colon', async () => {
    const { grants } = await read(YAML.replace(':00Z', ':00+0530'));
    expect(grants[0].expiresAt).toBe('2031-01-31T18:00:00+05:30');
  });

  test.each([
    ['a Markdown fence', `\`\`\`yaml\n${YAML}\`\`\`\n`, /^a.yaml:1: .*Markdown/],
    ['tabs', YAML.replace('  ops', '\tops'), /^a.yaml:3: .*tabs/],
    ['a no-break space after a key', YAML.replace('name: ', 'name:\u00a0'), /^a.yaml:1: .*no-break/],
    ['no-break spaces as indentation', 'name: a\ngroups:\n\u00a0\u00a0ops: {}', /^a.yaml:3: .*no-break/],
    ['curly quotes', YAML.replace('ops:', '“ops”:'), /^a.yaml:3: Curly quotes/],
    ['a star with no quotes', 'name: a\nportals: { w: { groupFilter: [*] } }', /^a.yaml:2: .*in quotes/],
    ['a tag', 'name: !env NAME', /^a.yaml:1: Tags are not read/],
    ['a template that was not filled in', 'name: {{ name }}', /^a.yaml:1: A key must be a text/],
    ['a date with no zone', YAML.replace('T18:00:00Z', ''), /^a.yaml:11: .*with a zone/],
    ['a day that does not exist', YAML.replace('01-31', '06-31'), /^a.yaml:11: .*with a zone/],
    ['Latin-1', { 'a.yaml': Buffer.from(YAML, 'latin1') }, /^a.yaml is not UTF-8/],
    ['nothing', '# Nothing\n', / is empty/],
    ['NaN in JSON', { 'a.json': '{\n"name": NaN }' }, /^a.json:2: This is not JSON/],
    ['JSON that is cut off', { 'a.json': JSON_TEXT.slice(0, -2) }, /^a.json:\d+: This is not JSON/],
  ])('%s is refused with its cause', async (_, files, message) => {
    expect(await mistakesIn(files)).toEqual([expect.stringMatching(message)]);
  });
});

describe('a name stays the text that was typed', () => {
  const NAMES = [
    'no',
    'On',
    'y',
    'true',
    '007',
    '1e3',
    '0x1F',
    '1.10',
    '1:30',
    '~',
    'null',
    '2031-01-31',
    '.inf',
    '__proto__',
    'constructor',
  ];
  const withNames = (names) => ({
    name: names[0],
    groups: Object.fromEntries(names.map((name) => [name, { members: [name], manager: name }])),
    grants: names.map((name) => ({ to: { group: name }, role: name, on: Object.fromEntries([[name, name]]) })),
  });

  test.each(NAMES)('%s', async (name) => {
    const text =
      'name: N\ngroups:\n  N: { members: [N], manager: N }\ngrants: [{ to: { group: N }, role: N, on: { N: N } }]';
    expect(JSON.stringify(await read(text.replaceAll('N', name)))).toBe(JSON.stringify(withNames([name])));
  });

  test('in JSON too', async () => {
    const { groups } = await read({
      'a.json': '{ "name": "a", "groups": { "__proto__": { "members": [1e3, 1.10, true] } } }',
    });
    expect(Object.entries(groups)).toEqual([['__proto__', { members: ['1e3', '1.10', 'true'] }]]);
  });

  test('through an export, for Gatehouse and for other readers of YAML', async () => {
    const odd = [
      '<<',
      '“a”',
      '\u00a0a',
      'a: b',
      'a #b',
      '- a',
      '*a',
      'a,b',
      '{a}',
      "O'Neil",
      'a\nb',
      ' b',
      'a:',
      'ldap:Ops',
      '张三',
      '😀',
    ];
    const setUp = withNames([...NAMES, ...odd]);
    const text = toYaml(setUp);
    expect(JSON.stringify(await read(text))).toBe(JSON.stringify(setUp));
    for (const version of ['1.1', '1.2'] as const) {
      const members = Object.values<any>(parse(text, { version, merge: false }).groups).map((it) => it.members[0]);
      expect(members).toEqual(Object.keys(setUp.groups));
    }
  });

  test('whatever it is', async () => {
    const unit = fc.constantFrom(...'an0 :#-,[]{}&*!|>\'"%@`~?\\\t\n./+()é\u0085\u2028\ufeff');
    const texts = fc.sample(fc.string({ unit, maxLength: 5 }), { numRuns: 500, seed: 1 });
    const setUp = {
      name: 'a',
      groups: { ops: { members: texts } },
      expect: texts.map((it) => ({ user: it, can: it })),
    };
    expect(await read(toYaml(setUp))).toEqual(setUp);
  });
});

describe('mistakes', () => {
  test('all are told at once, each with its file, its line and what to do', async () => {
    const files = {
      'a.yaml': `name: a
portals:
  wiki:
    redirectUri: [https://wiki.example.com]
    findable: maybe
    colour: red
    areas: [admin]
    offlineDays: 1,000
    policy:
      roles:
        clerk: { permisions: [view] }
accounts:
  ann: {}
`,
      'b/c.json': '{\n"groups": {\n"ops": { "members": "ann" } } }',
    };
    expect(await mistakesIn(files)).toEqual([
      'a.yaml:4: Unknown key "redirectUri". Did you mean "redirectUris"?',
      'a.yaml:5: Write true or false here.',
      expect.stringMatching(/^a.yaml:6: Unknown key "colour". Choose from: title, url, /),
      'a.yaml:7: Write keys with values here, as in { key: value }.',
      'a.yaml:8: Write a whole number here, in digits alone.',
      'a.yaml:11: Unknown key "permisions". Did you mean "permissions"?',
      'a.yaml:13: The key source is missing. Add it.',
      'b/c.json:3: Write a list here, as in [one, two].',
    ]);
  });

  test.each([
    ['{ to: { user: a }, portal: p, area: }', 'The value is missing'],
    ['{ to: { user: a }, role: r, on: }', 'Write keys with values'],
    ['{ to: { user: a }, role: r, on: { app: } }', 'The value is missing'],
    ['{ to: { user: a }, role: r, expiresAt: }', 'The value is missing'],
    ['{ to: { user: a }, portal: p, on: { region: eu } }', 'The key on goes with role'],
    ['{ to: { user: a }, role: r, area: admin }', 'The key area goes with portal'],
    ['{ to: { user: a }, role: r, portal: p, area: admin }', 'exactly one of these keys: area, role'],
    ['{ to: { user: a, group: b }, role: r }', 'exactly one of these keys: user, group, service'],
    ['{ to: { user: a } }', 'gives nothing'],
  ])('the grant %s is refused, and not read as a wider one', async (grant, message) => {
    expect(await mistakesIn(`name: a\ngrants:\n  - ${grant}`)).toEqual([expect.stringContaining(message)]);
  });

  test('a key that is there twice', async () => {
    const twice = '"groups" is on line 2 already. Join the two, or remove one.';
    expect(await mistakesIn('name: a\ngroups: {}\n"groups": {}')).toEqual([`a.yaml:3: ${twice}`]);
    expect(await mistakesIn({ 'a.json': '{"name": "a",\n"groups": {},\n"groups": {}}' })).toEqual([
      `a.json:3: ${twice}`,
    ]);
  });

  test('the same thing in two files, or in two spellings', async () => {
    const files = {
      'a.yaml': 'name: a\ngroups: { ops: }\ngrants: [{ to: { user: ann }, role: r, on: { a: b, c: d } }]',
      'b.yaml': 'name: b\ngrants: [{ to: { user: Ann }, role: r, on: { c: d, a: b }, reason: x }]\ngroups: { OPS: }',
    };
    expect(await mistakesIn(files)).toEqual([
      'b.yaml:1: The set-up is named "a" at a.yaml:1. Give its files one name, or apply each by itself.',
      'b.yaml:2: This grant is at a.yaml:3 already. Join the two, or remove one.',
      'b.yaml:3: The group "OPS" is at a.yaml:2 already. Join the two, or remove one.',
    ]);
  });

  test('no name', async () =>
    expect(await mistakesIn('groups: {}')).toEqual([expect.stringMatching(/^a.yaml:1: .* no name/)]));

  test('a path in the whole set-up leads to the file and the line', async () => {
    const folder = await folderOf({
      'a.yaml': 'grants:\n  - { to: { user: a }, role: r }',
      'b.yaml':
        'name: a\ngrants:\n  - role: r\n    to:\n      user: b\ngroups:\n  "7":\n    members:\n      - a\n      - b',
    });
    const { place } = await readSetUp([folder], { variables: {} });
    const paths = [['grants', 0], ['grants', 1, 'to', 'user'], ['grants', 1, 'on'], ['groups', '7', 'members', 1], []];
    const places = paths.map((path) => place({ path, message: '' })).map((it) => `${it.file.slice(-6)}:${it.line}`);
    expect(places).toEqual(['a.yaml:2', 'b.yaml:5', 'b.yaml:3', 'b.yaml:10', 'b.yaml:1']);
  });
});

describe('a folder', () => {
  test('is read at any depth, without what is hidden, a schema, or a second link to a file', async () => {
    const folder = await folderOf({
      '..data/a.yaml': 'name: a\ngroups: { one: }',
      'teams/b.json': '{ "groups": { "two": null } }',
      'set-up.schema.json': '{ "title": "x" }',
      'README.md': '# Ours',
    });
    symlinkSync('..data/a.yaml', join(folder, 'a.yaml'));
    symlinkSync('..', join(folder, 'teams/up'));
    const { setUp } = await readSetUp([folder, join(folder, 'a.yaml')], { variables: {} });
    expect(setUp.groups).toEqual({ one: {}, two: {} });
  });

  test('with no file is not an empty set-up', async () => {
    expect(await mistakesIn({ 'README.md': '' })).toEqual([expect.stringContaining('has no file that ends in .yaml')]);
  });
});

describe('references', () => {
  const portal = (fields) => `name: a\nportals:\n  wiki: { ${fields} }`;

  test('give a text, a number, a flag or a secret', async () => {
    const text =
      portal(`url: { template: "https://wiki.\${DOMAIN}/" }, title: { file: title.txt }, findable: { env: ON },
      offlineDays: { env: DAYS, default: 7 }, clientSecret: { file: ../secret.txt }`);
    const files = { 'b/a.yaml': text, 'b/title.txt': 'Wiki\r\n', 'secret.txt': `${SECRET}\n` };
    expect((await read(files, { DOMAIN: 'example.com', ON: 'false' })).portals.wiki).toEqual({
      url: 'https://wiki.example.com/',
      title: 'Wiki',
      findable: false,
      offlineDays: 7,
      clientSecret: { value: SECRET, reference: 'file ../secret.txt' },
    });
  });

  test('the dimension env is no reference, and can have one', async () => {
    const grant = (on) => `\n  - { to: { user: a }, role: r, on: ${on} }`;
    const { grants } = await read(`name: a\ngrants:${grant('{ env: PRO }')}${grant('{ env: { env: PRO } }')}`, {
      PRO: 'UAT',
    });
    expect(grants.map(({ on }) => on)).toEqual([{ env: 'PRO' }, { env: 'UAT' }]);
  });

  test("a secret's file is not shown by another spelling of its path", async () => {
    const secret = join(await folderOf({ secret: SECRET }), 'secret');
    const text = portal(`clientSecret: { file: ${secret} }, title: { file: /.${secret} }`);
    expect(await mistakesIn(text)).toEqual([expect.stringContaining('used both for a secret and for a value')]);
  });

  test('secrets can be left out', async () => {
    expect((await read(portal('clientSecret: { env: S }'), {}, { withoutSecrets: true })).portals).toEqual({
      wiki: {},
    });
  });

  test.each([
    [`clientSecret: ${SECRET}`, 'A secret does not belong in the file'],
    [`clientSecret: { value: ${SECRET} }`, 'A secret does not belong in the file'],
    [`clientSecret: { env: NONE, default: ${SECRET} }`, 'A secret does not belong in the file'],
    [`clientSecret: "${SECRET}\\q"`, 'This is not YAML'],
    [`clientSecret: *${SECRET}`, 'No anchor'],
    ['clientSecret: { env: WIKI_SECRTE }', 'The variable WIKI_SECRTE is not set. Did you mean WIKI_SECRET?'],
    ['clientSecret: { env: EMPTY }', 'The variable EMPTY is empty'],
    ['clientSecret: { env: PADDED }', 'PADDED has a space or a line break'],
    ['clientSecret: { file: none }', 'none does not exist'],
    ['clientSecret: { file: . }', 'is not a file'],
    ['title: { env: constructor }', 'is not set'],
    ['title: { env: GATEHOUSE_TOKEN }', "can not read Gatehouse's own settings"],
    [`title: { template: "\${gatehouse_token}" }`, "can not read Gatehouse's own settings"],
    ['clientSecret: { env: WIKI_SECRET }, title: { env: WIKI_SECRET }', 'used both for a secret and for a value'],
    ['offlineDays: { env: WIKI_SECRET }', 'Write a whole number'],
    ['title: { env: A, file: b }', 'Write { env: NAME }, '],
  ])('%s is refused, and no value is shown', async (fields, message) => {
    const variables = { WIKI_SECRET: SECRET, GATEHOUSE_TOKEN: SECRET, EMPTY: '', PADDED: `${SECRET}\n` };
    const mistakes = await mistakesIn(portal(fields), variables);
    expect(mistakes).toEqual([expect.stringContaining(message)]);
    expect(mistakes[0]).toMatch(/^a.yaml:3: /);
    expect(mistakes[0]).not.toContain(SECRET);
  });
});

describe('aliases and limits', () => {
  test('an alias repeats a value, and << copies keys that are not given', async () => {
    const text = 'name: a\nx-all: &all { findable: true, title: A }\nportals:\n  a: *all\n  b: { title: B, <<: *all }';
    expect((await read(text)).portals).toEqual({
      a: { findable: true, title: 'A' },
      b: { findable: true, title: 'B' },
    });
  });

  const tenfold = (_, i) => `x-${i + 1}: &a${i + 1} [${Array(10).fill(`*a${i}`)}]`;
  const folders = Array(9).fill('a').join('/');
  test.each([
    [
      'aliases that multiply',
      () => ['x-0: &a0 a', ...Array.from({ length: 9 }, tenfold)].join('\n'),
      /^a.yaml:7: .* 500,000 values/,
    ],
    [
      'aliases of a long text',
      () => `x-a: &a ${'a'.repeat(2 ** 17)}\ngroups: { g: { members: [${Array(70).fill('*a')}] } }`,
      /^a.yaml:2: .* 8 MB/,
    ],
    ['an alias of itself', () => 'groups: &a { g: *a }', /^a.yaml:1: No anchor/],
    ['deep YAML', () => `name: ${'['.repeat(100_000)}`, /^a.yaml:1: .* 16 levels/],
    ['deep JSON', () => ({ 'a.json': '['.repeat(100_000) }), /^a.json:1: .* 16 levels/],
    ['deep folders', () => ({ [`${folders}/a.yaml`]: 'name: a' }), /more than 8 folders deep/],
    ['large files', () => ({ 'a.yaml': Buffer.alloc(2 ** 23), 'b.yaml': Buffer.alloc(2 ** 23 + 1) }), /b.yaml.* 16 MB/],
  ])('%s', async (_, files, message) => expect(await mistakesIn(files())).toEqual([expect.stringMatching(message)]));
});
