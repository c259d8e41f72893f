import { REASONS } from '../../domain/reasons/catalogue.ts';
import { because, inChinese } from '../../domain/reasons/explanation.ts';
import { ALL } from '../support/access.ts';
import { BILLING, EU, openBilling, reasonOf } from '../support/portal-policy.ts';

test('a holder of grantedWith learns where they hand out what, and may try permissions only there', async () => {
  const { olga, ann, bob } = await openBilling();
  await olga.grantRole({ to: { user: 'ann' }, role: 'lead', on: EU });
  await olga.grantRole({ to: { user: 'bob' }, role: 'refunder', on: EU });
  expect((await ann.listDelegations(ALL)).items).toEqual([
    { title: 'billing', scope: EU, roles: ['refunder', 'lead'] },
  ]);
  expect((await bob.listDelegations(ALL)).items).toEqual([]);

  const about = (region) => ({ portal: 'billing', permission: 'refund', on: { region }, userId: 'bob' });
  expect((await ann.tryPermission(about('eu'))).decision).toMatchObject({ allowed: true, grant: { role: 'refunder' } });
  expect(await olga.tryPermission(about('us'))).toMatchObject({
    decision: { allowed: false },
    denial: { cause: 'noGrant' },
  });
  expect(await reasonOf(ann.tryPermission(about('us')))).toBe('mayNotSeeHolders');
  expect(await reasonOf(bob.tryPermission(about('eu')))).toBe('mayNotSeeHolders');
  expect(await reasonOf(olga.tryPermission({ ...about('eu'), on: 'eu' }))).toBe('dimensionsNotAnObject');
});

test('a portal is suggested for a request to those who hold one of its roles', async () => {
  const { olga, ann, bob } = await openBilling();
  await olga.grantRole({ to: { user: 'ann' }, role: 'clerk', on: EU });
  const suggested = async (person) => (await person.searchRequestablePortals({ keyword: '', ...ALL })).items.length;
  expect([await suggested(ann), await suggested(bob)]).toEqual([1, 0]);
});

test.each([
  ['a role of a portal', false, 'grantRole', { to: { user: 'ann' }, role: 'clerk', on: BILLING }],
  ['an auditor', false, 'grantRole', { to: { user: 'ann' }, role: 'Auditor', on: {} }],
  ['a role in every app', true, 'grantRole', { to: { user: 'ann' }, role: 'Viewer', on: {} }],
  ['the right to register', true, 'grantRole', { to: { user: 'ann' }, role: 'CreateApplication', on: {} }],
  ['an app', true, 'registerResource', { scope: { app: 'shop' } }],
])('with %s, the built-in policy is in use: %s', async (_, isInUse, useCase, input) => {
  const { admin, bob } = await openBilling();
  await admin[useCase](input);
  expect(await bob.isPolicyInUse({})).toBe(isInUse);
});

test('no refusal or reason has the inner names of portals', async () => {
  const { olga, ann } = await openBilling();
  const questions = ['_admit', '_enter'].map((permission) => ({ permission, on: BILLING }));
  const decisions = [...(await olga.checkAccess({ questions })), ...(await ann.checkAccess({ questions }))];
  const told = [
    because('roleOfSuperAdmins', { role: '_owner' }),
    because('blankDimension', { dimension: '_area' }),
    because('accessDenied', { decision: '', permission: '_admit', scope: { ...BILLING, _area: 'main' } }),
  ];
  const texts = [
    ...Object.values(REASONS).flatMap(({ en, zh }) => [en, zh]),
    ...decisions.map(({ reason }) => reason),
    ...told.flatMap((it) => [it.message, inChinese(it)]),
  ];
  expect(texts.filter((text) => /\b_(portal|area|entry|owner|enter|admit)\b/.test(text))).toEqual([]);
});
