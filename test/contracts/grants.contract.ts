import { setTimeout as sleep } from 'node:timers/promises';
import type { Grant } from '../../domain/access/grant.ts';
import type { GrantFilter } from '../../domain/access/grant-repository.ts';
import { covers, type Scope } from '../../domain/access/scope.ts';
import { candidateAttributes, firstAttributeOf } from '../../domain/access/scope-keys.ts';
import { isLive } from '../../domain/collection.ts';
import { subjectKey } from '../../domain/subject.ts';
import {
  type Contract,
  collectionContract,
  expectOneWinner,
  expectPages,
  expectSameMembers,
  scanned,
} from './contract.ts';
import { ALL, AWKWARD, aGrant, aSubject, BROKEN, LOOKALIKES, NOW, times } from './records.ts';

const SCOPES: Scope[] = [
  {},
  { app: 'shop' },
  { app: 'Shop' },
  { app: 'shop2' },
  { env: 'PRO' },
  { app: 'shop', env: 'PRO' },
  { app: 'shop', env: 'DEV' },
  { env: 'PRO', cluster: 'east' },
  { app: 'shop', env: 'PRO', cluster: 'east' },
  { app: 'shop","env=PRO' },
  { env: 'x"app=shop' },
];
const [ADA, OPS] = [aSubject(), aSubject('group')];
const SUBJECTS = [ADA, OPS, { ...ADA, kind: 'service' as const }];
const KEYS = [subjectKey(ADA), subjectKey(OPS)];

/** Each scope for each subject; a third of them expired. */
const VARIED = SCOPES.flatMap((scope, i) =>
  SUBJECTS.map((subject, j) =>
    aGrant({ subject, scope, role: i % 2 ? 'Master' : 'Viewer', expiresAt: [null, NOW + 1, NOW][(i + j) % 3] ?? null }),
  ),
);
const LIVE = VARIED.filter((grant) => isLive(grant, NOW));
const HELD = LIVE.filter((grant) => KEYS.includes(subjectKey(grant.subject)));

const matches = ({ subject, scope, role }: Grant, filter: GrantFilter) =>
  (filter.subjectKeys?.includes(subjectKey(subject)) ?? true) &&
  covers(filter.within ?? {}, scope) &&
  (filter.role ?? role) === role;

export const grantsContract: Contract = (store) => {
  const grants = () => store().grants;

  collectionContract(grants, {
    make: () => aGrant({ scope: { app: 'shop', env: 'PRO' } }),
    unusual: () => [
      aGrant({ scope: {}, expiresAt: 1 }),
      // The first keys differ, since JSON.parse of Node 24.16 reads the key `"` as `\` after an object that is otherwise alike.
      ...AWKWARD.map((text, i) => aGrant({ role: text, scope: { [`zone${i}`]: text, [text]: text } })),
    ],
    rivals: {
      id: ({ id }) => aGrant({ id }),
      'subject, role and scope': ({ subject }) =>
        aGrant({ subject: { ...subject, name: 'renamed' }, scope: { env: 'PRO', app: 'shop' }, expiresAt: 5 }),
    },
  });

  test('finds by id and by subject, role and scope, expired or not', async () => {
    expect(await grants().insert(VARIED)).toEqual(VARIED);
    for (const grant of VARIED) {
      expect(await grants().findById(grant.id)).toEqual(grant);
      expect(await grants().findExact(subjectKey(grant.subject), grant.role, grant.scope)).toEqual(grant);
    }
    expect(await grants().findById('gone')).toBeNull();
    expect(await grants().findExact(subjectKey(ADA), 'Master', {})).toBeNull();
  });

  test("candidates hold the subjects' live grants with those first attributes, and nobody else's", async () => {
    await grants().insert(VARIED);
    for (const firstAttributes of [
      ...SCOPES.map((scope) => candidateAttributes([scope])),
      [...times(1200, (i) => `app=shop${i}`), 'app=shop2'],
    ]) {
      const found = await grants().findCandidates([...KEYS, ...KEYS], firstAttributes, NOW);
      const isWanted = (grant: Grant) => firstAttributes.includes(firstAttributeOf(grant.scope));
      expectSameMembers(found.filter(isWanted), HELD.filter(isWanted));
      expect(HELD).toEqual(expect.arrayContaining(found));
    }
    expect(await grants().findCandidates([], [''], NOW)).toEqual([]);
  });

  test('candidates for given resources hold every grant that covers one of them', async () => {
    await grants().insert(VARIED);
    const many = times(3000, (i) => ({ app: `shop${i}`, env: 'PRO' }));
    for (const resources of [...SCOPES.map((scope) => [scope]), SCOPES, many]) {
      const found = await grants().findCandidates(KEYS, candidateAttributes(resources), NOW, resources);
      const isWanted = (grant: Grant) => resources.some((resource) => covers(grant.scope, resource));
      expectSameMembers(found.filter(isWanted), HELD.filter(isWanted));
      expect(HELD).toEqual(expect.arrayContaining(found));
    }
  });

  test('finds several by id', async () => {
    await grants().insert(VARIED);
    const ids = HELD.map(({ id }) => id);
    expectSameMembers(await grants().findByIds([...ids, ...ids, 'unknown']), HELD);
  });

  test('finds all that subjects hold', async () => {
    await grants().insert(VARIED);
    expectSameMembers(await grants().findHeldBy([...KEYS, ...KEYS], NOW), HELD);
    expect(await grants().findHeldBy([], NOW)).toEqual([]);
  });

  test('finds the grants that cover a resource', async () => {
    await grants().insert(VARIED);
    for (const resource of SCOPES) {
      const expected = LIVE.filter((grant) => covers(grant.scope, resource));
      expectSameMembers(await grants().findCovering(resource, NOW), expected);
    }
  });

  test('lists the first covering grants by holder, if the store can, and is asked for them all if not', async () => {
    const holders = ['b', 'A', '张', 'C'].map((name) =>
      aGrant({ subject: { ...aSubject(), name }, scope: { env: 'PRO' } }),
    );
    await grants().insert([...VARIED, ...holders]);
    const resource = { app: 'shop', env: 'PRO' };
    const keyOf = ({ subject }: Grant) => (subject.kind === 'user' ? subject.name.toLowerCase() : '');
    const all = (await grants().findCovering(resource, NOW)).filter(({ role }) => role === 'Viewer');
    expect(all).toEqual(expect.arrayContaining(holders));
    for (const limit of grants().listCovering ? [1, all.length - 1, all.length] : []) {
      const { items, hasMore } = await grants().listCovering(resource, ['Viewer', 'Gone'], limit, NOW);
      expect([items.map(keyOf), hasMore]).toEqual([all.map(keyOf).sort().slice(0, limit), limit < all.length]);
      expect(all).toEqual(expect.arrayContaining(items));
    }
  });

  test('lists by every mix of filters, in the order of id', async () => {
    await grants().insert(VARIED.toReversed());
    for (const subjectKeys of [undefined, [], KEYS]) {
      for (const within of [undefined, ...SCOPES]) {
        for (const role of [undefined, 'Master']) {
          const filter = { subjectKeys, within, role };
          const expected = LIVE.filter((grant) => matches(grant, filter));
          expect([filter, (await grants().list(filter, ALL, NOW)).items]).toEqual([filter, expected]);
        }
      }
    }
    const ofShop = LIVE.filter(({ scope }) => scope.app === 'shop');
    await expectPages((page) => grants().list({ within: { app: 'shop' } }, page, NOW), ofShop);
  });

  test('lists the grants whose scope lacks a dimension, wherever it would stand in the scope', async () => {
    const scopes: Scope[] = [
      { ap: 'x' },
      { app2: 'x' },
      { apps: 'x' },
      { account: 'x', app: 'shop' },
      { env: 'app=x' },
    ];
    const near = [...scopes, ...AWKWARD.map((app) => ({ app }))].map((scope) => aGrant({ scope }));
    await grants().insert([...near, ...VARIED.toReversed()]);
    const lacking = (dimension: string) => [...LIVE, ...near].filter(({ scope }) => !(dimension in scope));
    for (const without of ['app', 'env', 'zone']) {
      for (const others of [{}, { subjectKeys: KEYS }, { within: { env: 'PRO' } }, { role: 'Viewer' }]) {
        const filter = { ...others, without };
        const expected = lacking(without).filter((grant) => matches(grant, others));
        expect([filter, (await grants().list(filter, ALL, NOW)).items]).toEqual([filter, expected]);
      }
    }
    await expectPages((page) => grants().list({ without: 'app' }, page, NOW), lacking('app'));
  });

  test('awkward values match themselves only, and broken ones nothing', async () => {
    const all = [...AWKWARD, ...LOOKALIKES].map((app) => aGrant({ subject: ADA, scope: { app } }));
    await grants().insert(all);
    for (const app of [...AWKWARD, ...BROKEN]) {
      const expected = all.filter(({ scope }) => scope.app === app);
      expect(await grants().findCovering({ app }, NOW)).toEqual(expected);
      expect((await grants().list({ within: { app } }, ALL, NOW)).items).toEqual(expected);
    }
  });

  test("lists only groups' grants", async () => {
    const held = ['group', 'user', 'service', 'group'].map((kind, i) =>
      aGrant({ subject: { kind, uid: `u${i}`, name: 'ops' }, scope: { app: i < 3 ? 'shop' : 'blog' } }),
    );
    await grants().insert(held);
    await expectPages((page) => grants().list({ isOfGroup: true }, page, NOW), [held[0], held[3]]);
    await expectPages((page) => grants().list({ isOfGroup: true, within: { app: 'shop' } }, page, NOW), [held[0]]);
  });

  test('an expiry can be set and lifted', async () => {
    const grant = aGrant({ subject: ADA });
    await grants().insert([grant]);
    expect(await grants().setExpiry(grant.id, NOW)).toBe(true);
    expect(await grants().findHeldBy(KEYS, NOW)).toEqual([]);
    expect(await grants().findHeldBy(KEYS, NOW - 1)).toEqual([{ ...grant, expiresAt: NOW }]);
    expect(await grants().setExpiry(grant.id, null)).toBe(true);
    expect(await grants().setExpiry(grant.id, null)).toBe(true);
    expect((await grants().list({ within: grant.scope }, ALL, NOW)).items).toEqual([grant]);
    expect(await grants().setExpiry('gone', null)).toBe(false);
  });

  test('remove counts what was there, and leaves no trace in a list', async () => {
    const [gone, kept] = [aGrant(), aGrant()];
    await grants().insert([gone, kept]);
    expect(await grants().remove([])).toBe(0);
    expect(await grants().remove([gone.id, gone.id, 'other'])).toBe(1);
    await grants().insert([{ ...gone, scope: { app: 'blog' } }]);
    expect((await grants().list({ within: { app: 'shop' } }, ALL, NOW)).items).toEqual([kept]);
  });

  test('removes what has expired, up to and including now', async () => {
    await grants().insert(VARIED);
    expect(await grants().removeExpired(NOW)).toBe(VARIED.length - LIVE.length);
    expectSameMembers(await scanned(grants()), LIVE);
  });

  test('each of the many grants of `everyone` is found, again and again, until it is removed', async () => {
    const subject = { kind: 'group', uid: 'everyone', name: 'everyone' } as const;
    const scopes = [{}, { env: 'PRO' }, ...times(200, (i) => ({ _portal: `p${i}`, _area: 'main' }))];
    const [everywhere, inEnv, first] = await store().grants.insert(scopes.map((scope) => aGrant({ subject, scope })));
    const covering = async (on) => {
      const found = await store().grants.findCandidates(['group:everyone'], candidateAttributes([on]), NOW, [on]);
      return found.filter(({ scope }) => covers(scope, on));
    };
    // Long enough for a cache to fill in the background.
    for (let round = 0; round < 5; round++) {
      expectSameMembers(await covering(first.scope), [everywhere, first]);
      expectSameMembers(await covering({ app: 'shop', env: 'PRO' }), [everywhere, inEnv]);
      await sleep(40);
    }
    await store().grants.remove([first.id]);
    expect(await covering(first.scope)).toEqual([everywhere]);
  });

  test('amends a grant only while it has the expiry that was read', async () => {
    const grant = aGrant();
    const amendment = { expiresAt: NOW + 1, renewedBy: 'ann', reason: '$why', requestId: null, basisId: null };
    await store().grants.insert([grant]);
    await expectOneWinner(() => store().grants.amend(grant, amendment));
    expect(await store().grants.findHeldBy([subjectKey(grant.subject)], NOW)).toEqual([{ ...grant, ...amendment }]);
  });

  test('an amendment that names no basis clears the old one', async () => {
    const grant = aGrant({ requestId: 'r', basisId: 'b' });
    await grants().insert([grant]);
    await grants().amend(grant, { expiresAt: NOW + 1, renewedBy: 'ann', reason: null, requestId: 'other' });
    expect(await grants().findById(grant.id)).toMatchObject({ requestId: 'other', basisId: null });
  });

  test('amends many, each on its own terms, and tells which had the expiry that was read', async () => {
    const [first, second, changed, gone] = times(4, () => aGrant());
    await grants().insert([first, second, { ...changed, expiresAt: NOW + 9 }]);
    const terms = (ms) => ({ expiresAt: NOW + ms, renewedBy: 'ann', reason: '$why', requestId: 'r', basisId: 'b' });
    const amendAll = (all) => grants().amendAll(all.map((grant, i) => [grant, terms(i + 1)]));
    expect(await amendAll([first])).toEqual([first.id]);
    expect(await amendAll([changed, second, gone])).toEqual([second.id]);
    expect(await amendAll([])).toEqual([]);
    expect((await grants().list({}, { offset: 0, limit: 9 }, NOW)).items).toEqual([
      { ...first, ...terms(1) },
      { ...second, ...terms(2) },
      { ...changed, expiresAt: NOW + 9 },
    ]);
  });

  test('lists the grants with these bases, and the requested ones whose basis is unknown', async () => {
    const requested = (more) => aGrant({ scope: { app: 'shop' }, requestId: 'r', ...more });
    const wanted = [{ basisId: 'a' }, { basisId: 'b' }, { basisId: null }, {}].map(requested);
    const others = [
      { basisId: 'c' },
      { basisId: 'a', expiresAt: NOW },
      { basisId: 'a', scope: { app: 'blog' } },
      { basisId: 'a', requestId: null },
    ].map(requested);
    await grants().insert([...wanted, ...others, aGrant({ scope: { app: 'shop' } })]);
    await expectPages((page) => grants().list({ within: { app: 'shop' }, basisIds: ['a', 'b'] }, page, NOW), wanted);
  });

  test('lists the expired ones after an id', async () => {
    const expired = [NOW, NOW - 2, NOW - 1].map((expiresAt) => aGrant({ expiresAt }));
    await store().grants.insert([aGrant(), aGrant({ expiresAt: NOW + 1 }), ...expired]);
    expect(await store().grants.listExpired(NOW, '', 2)).toEqual({ items: expired.slice(0, 2), hasMore: true });
    expect(await store().grants.listExpired(NOW, expired[1].id, 2)).toEqual({ items: [expired[2]], hasMore: false });
  });

  test('lists the values of a dimension, each once and in order', async () => {
    expect(await store().grants.listValues('app', 10)).toEqual([]);
    await store().grants.insert(VARIED);
    const values = (dimension, limit) => store().grants.listValues(dimension, limit);
    for (const limit of [10, 10_000])
      expect(await values('app', limit)).toEqual(['Shop', 'shop', 'shop","env=PRO', 'shop2']);
    expect([await values('env', 2), await values('ap', 10), await values('zone', 10)]).toEqual([
      ['DEV', 'PRO'],
      [],
      [],
    ]);
  });
};
