import { gzipSync } from 'node:zlib';
import { pack, readSentSetUp } from '../../../adapters/set-up/sent-set-up.ts';
import { SECRET } from './files.ts';

const reasonsFor = async (sent) =>
  (await readSentSetUp(sent)).mistakes?.map(({ path, reason }) => `${path.join('.')} ${reason}`);
const packed = (text) => gzipSync(text, { level: 1 }).toString('base64');

test('a set-up arrives as it was, packed or not', async () => {
  const setUp = JSON.parse(
    `{"name":"a","groups":{"__proto__":{}},"portals":{"w":{"clientSecret":{"value":"${SECRET}"}}}}`,
  );
  for (const sent of [setUp, pack(setUp)])
    expect(JSON.stringify((await readSentSetUp(sent)).setUp)).toBe(JSON.stringify(setUp));
});

test('a server resolves no reference', async () => {
  const wiki = {
    title: { env: 'PATH' },
    url: { template: 'a' },
    findable: { env: 'A' },
    clientSecret: { file: 'package.json' },
  };
  const expected = Object.keys(wiki).map((key) => `portals.wiki.${key} setUpUnresolved`);
  expect(await reasonsFor({ name: 'a', portals: { wiki } })).toEqual(expected);
});

test('a server takes each value in its own type', async () => {
  const wiki = { findable: 'true', offlineDays: '7', title: 7, owners: null, clientSecret: SECRET };
  expect(await reasonsFor({ portals: { wiki } })).toEqual([
    ' setUpKeyMissing',
    'portals.wiki.findable setUpExpectsFlag',
    'portals.wiki.offlineDays setUpExpectsNumber',
    'portals.wiki.title setUpExpectsText',
    'portals.wiki.owners setUpExpectsList',
    'portals.wiki.clientSecret setUpExpectsSecret',
  ]);
});

test.each([
  ['no gzip', () => 'name: a', 'setUpNotPacked'],
  ['no JSON', () => packed('name: a'), 'setUpNotPacked'],
  ['a list', () => packed('[]'), 'setUpExpectsKeys'],
  ['too many bytes', () => packed(Buffer.alloc(2 ** 23 + 1, ' ')), 'setUpTooLarge'],
  ['too many values', () => packed('['.repeat(500_001)), 'setUpTooLarge'],
])('a packed text with %s is refused', async (_, sent, reason) =>
  expect(await reasonsFor(sent())).toEqual([` ${reason}`]),
);

test('the mistakes are bounded', async () => {
  expect(await reasonsFor({ name: 'a', grants: Array(5000).fill(7) })).toHaveLength(1000);
});
