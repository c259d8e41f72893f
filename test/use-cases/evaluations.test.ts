import { jest } from '@jest/globals';
import { ALL, can, DAY, failOnce, MINUTE, numbered } from '../support/access.ts';
import { openBackOffices } from '../support/back-office.ts';
import { outcomeOf } from '../support/core.ts';
import { core, openCoreForTest } from './current-core.ts';

const EU = { type: 'region', id: 'eu' };
const US = { type: 'region', id: 'us' };
const user = (id) => ({ type: 'user', id });
const order = (properties) => ({ type: 'order', id: '17', properties });
const uidOf = async (userId) => (await core.deps.users.findByUserId(userId)).uid;

let secrets;
let billing;

/** A portal that sends its secret with every request. */
const asPortal = (clientId, secret = secrets[clientId], address?): any =>
  Object.fromEntries(
    Object.entries<any>(core.useCases).map(([name, run]) => [
      name,
      async (input) => {
        const call = await core.visitor({ address }).newCall();
        await core.useCases.identifyPortal({ clientId, secret }, call);
        return run(input, call);
      },
    ]),
  );

async function evaluate(subject, action, resource: object = EU, asker = billing) {
  const evaluations = [{ subject: typeof subject === 'string' ? user(subject) : subject, action, resource }];
  return (await asker.evaluateAccess({ evaluations }))[0];
}
const verdict = async (...args: Parameters<typeof evaluate>) => (await evaluate(...args)).denial?.reason ?? 'allowed';

async function open(settings = {}) {
  await openCoreForTest(settings);
  secrets = await openBackOffices(core.shell);
  billing = asPortal('billing');
}

describe('an evaluation', () => {
  beforeEach(() => open());

  test('reads the type, the dimensions among the properties and the owner, and nothing else', async () => {
    await core.grant('ann', 'refunder', { _portal: 'billing', shop: '12' });
    const cases: [string, string, object, string][] = [
      ['bob', 'refund', EU, 'allowed'],
      ['BOB', 'refund', order({ region: 'eu', colour: { deep: [] }, shop: null }), 'allowed'],
      ['bob', 'refund', US, 'lacksRole'],
      ['bob', 'refund', { ...US, properties: { region: 'eu' } }, 'lacksRole'],
      ['bob', 'refund', { type: 'Region', id: 'eu' }, 'lacksRole'],
      ['bob', 'refund', { type: 'region', id: 'atlantis' }, 'unknownValue'],
      ['bob', 'refund', order({ region: ['eu'] }), 'blankDimension'],
      ['bob', 'launch', EU, 'unknownPermission'],
      ['bob', 'constructor', EU, 'unknownPermission'],
      ['ann', 'refund', order({ shop: 12 }), 'allowed'],
      ['ann', 'refund', order({ shop: 2 ** 53 }), 'blankDimension'],
      ['cyd', 'view', { type: 'route', id: '/orders/{id}' }, 'allowed'],
      ['cyd', 'edit', order({ createdBy: 'Cyd@corp.test' }), 'allowed'],
      ['cyd', 'edit', order({ createdBy: 'bob@corp.test' }), 'lacksRoleOrOwnership'],
      ['cyd', 'edit', order({}), 'lacksRoleOrOwnership'],
      ['apollo', 'refund', EU, 'lacksRole'],
      ['nobody', 'view', EU, 'unusableSubject'],
      [' ', 'view', EU, 'unusableSubject'],
    ];
    for (const [who, action, resource, expected] of cases)
      expect([who, action, resource, await verdict(who, action, resource)]).toEqual([who, action, resource, expected]);
  });

  test('with no dimension is denied on the whole portal', async () => {
    const { denial } = await evaluate('bob', 'refund', order({}));
    expect(denial.message).toBe('"bob" holds no role with refund on the whole portal.');
  });

  test('takes a service only as a service, and an identity as a person', async () => {
    await core.shell.createService({ name: 'bot' });
    await core.grant({ service: 'bot' }, 'refunder', { _portal: 'billing' });
    const subjects = [
      ['service', 'bot'],
      ['user', 'service:bot'],
      ['service', 'bob'],
      ['identity', 'bob'],
      ['group', 'bob'],
    ];
    expect(await Promise.all(subjects.map(([type, id]) => verdict({ type, id }, 'refund')))).toEqual([
      'allowed',
      'unusableSubject',
      'unusableSubject',
      'allowed',
      'unknownSubjectType',
    ]);
  });

  test('takes the sub that the portal is given, unless that is also a username', async () => {
    const sub = await uidOf('bob');
    expect(await verdict(sub, 'refund')).toBe('allowed');
    expect(JSON.stringify((await evaluate(sub, 'refund', US)).denial)).not.toContain('bob');
    await core.shell.savePortal({ name: 'billing', subjectIsUserId: true });
    expect(await verdict(sub, 'refund')).toBe('unusableSubject');
    await core.shell.savePortal({ name: 'billing', subjectIsUserId: false });
    await core.addPeople([sub]);
    expect(await verdict(sub, 'refund')).toBe('ambiguousSubject');
  });

  test('tells a disabled person from an unknown one in nothing', async () => {
    await core.shell.setUserEnabled({ userId: 'bob', enabled: false });
    const disabled = await evaluate('bob', 'refund');
    await core.shell.deleteUser({ userId: 'bob' });
    expect([disabled.denial.reason, disabled]).toEqual(['unusableSubject', await evaluate('bob', 'refund')]);
  });

  test('reaches no other portal, no entry and no permission of the policy file', async () => {
    await core.grant('dee', 'Master', { app: 'shop' });
    expect([
      await verdict('dee', 'refund', order({ shop: 'depot' }), asPortal('stock')),
      await verdict('dee', 'refund', order({ shop: 'depot', _portal: 'stock' })),
      await verdict('dee', 'refund', { type: '_portal', id: 'stock', properties: { shop: 'depot' } }),
      await verdict('ann', '_admit', { type: '_portal', id: 'stock' }),
      await verdict('dee', 'AssignRole', { type: 'app', id: 'shop' }),
    ]).toEqual(['allowed', 'lacksRole', 'lacksRole', 'unknownPermission', 'unknownPermission']);
  });

  test('of a portal with no policy says so', async () => {
    await core.shell.savePortal({ name: 'wiki' });
    const wiki = asPortal('wiki', await core.shell.createClientSecret({ portal: 'wiki' }));
    expect(await verdict('bob', 'view', EU, wiki)).toBe('noPortalPolicy');
    expect((await wiki.searchAllowedActions({ subject: user('bob'), resource: EU, ...ALL })).items).toEqual([]);
  });

  test('names what is missing only where a request for it could be made', async () => {
    await core.shell.createService({ name: 'bot' });
    const missing = async (...args: Parameters<typeof evaluate>) => (await evaluate(...args)).requestable?.on ?? null;
    expect({
      plain: await missing('bob', 'refund', US),
      excluded: await missing('bob', 'approve', US),
      notExcluded: await missing('dee', 'approve', US),
      onlyForOwners: await missing('bob', 'edit'),
      service: await missing({ type: 'service', id: 'bot' }, 'refund'),
      unknown: await missing('nobody', 'refund'),
    }).toEqual({
      plain: { _portal: 'billing', region: 'us' },
      excluded: null,
      notExcluded: { _portal: 'billing', region: 'us' },
      onlyForOwners: null,
      service: null,
      unknown: null,
    });
  });

  test('fails when the store does, and gives no decision', async () => {
    failOnce(core.deps.grants, 'findCandidates');
    expect(await outcomeOf(evaluate('bob', 'refund'))).toBe('UNAVAILABLE');
  });

  test('of a service is about the policy file, and takes CheckAccess', async () => {
    await core.shell.createService({ name: 'gate' });
    const gate = await core.tokenOf(core.shell, { service: 'gate' });
    const production = { type: 'app', id: 'shop', properties: { env: 'prod' } };
    await core.grant('bob', 'ReleaseNamespace', { app: 'shop', env: 'PRO' });
    expect(await outcomeOf(evaluate('bob', 'ReleaseNamespace', production, gate))).toBe('FORBIDDEN');
    await core.grant({ service: 'gate' }, 'CheckAccess');
    expect([
      await verdict('bob', 'ReleaseNamespace', production, gate),
      await verdict('cyd', 'ReleaseNamespace', production, gate),
      await verdict('bob', 'refund', { ...EU, properties: { _portal: 'billing' } }, gate),
    ]).toEqual(['allowed', 'accessDenied', 'unknownPermission']);
    await core.shell.registerResource({ scope: { app: 'blog' }, owner: 'ann' });
    const apps = async (id) =>
      (
        await gate.searchAllowedResources({
          subject: user(id),
          action: 'ReleaseNamespace',
          resource: production,
          ...ALL,
        })
      ).items;
    expect([await apps('bob'), await apps('apollo')]).toEqual([['shop'], ['blog', 'shop']]);
  });

  test('in a batch costs the store no more queries than one question', async () => {
    const people = numbered('p', 250);
    await core.shell.createService({ name: 'bot' });
    await core.deps.accountWriter.createMany(
      people.map((userId) => ({ userId, email: `${userId}@corp.test` })),
      await core.admin.newCall(),
    );
    await core.grant({ group: 'everyone' }, 'clerk', { _portal: 'billing' });
    await evaluate('bob', 'view');
    const subs = await Promise.all(people.map(uidOf));
    const spies = ['portals', 'policyRecords', 'secretUses', 'users', 'services', 'grants', 'failures'].flatMap(
      (port) =>
        Object.keys(core.deps[port])
          .filter((name) => typeof core.deps[port][name] === 'function')
          .map((name) => jest.spyOn(core.deps[port], name)),
    );
    const queriesFor = async (length, make) => {
      for (const spy of spies) spy.mockClear();
      await billing.evaluateAccess({ evaluations: Array.from({ length }, (_, i) => make(i % people.length, i)) });
      return spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
    };
    const kinds = {
      byName: (n, i) => ({ subject: user(people[n]), action: 'view', resource: order({ shop: `s${i}` }) }),
      bySub: (n) => ({ subject: user(subs[n]), action: 'view', resource: EU }),
      owned: (n) => ({
        subject: user(people[n]),
        action: 'edit',
        resource: order({ createdBy: `${people[n]}@corp.test` }),
      }),
      denied: (n) => ({ subject: user(people[n]), action: 'approve', resource: EU }),
      unknown: (_, i) => ({ subject: user(`x${i}`), action: 'view', resource: EU }),
      services: (n) => ({ subject: { type: 'service', id: n ? `bot${n}` : 'bot' }, action: 'view', resource: EU }),
    };
    expect(await queriesFor(1, kinds.byName)).toBe(3);
    for (const [kind, make] of Object.entries(kinds))
      expect([kind, await queriesFor(1000, make)]).toEqual([kind, await queriesFor(1, make)]);
    const mixed = (n, i) => Object.values(kinds)[i % 6](n, i);
    expect(await queriesFor(1000, mixed)).toBe(await queriesFor(6, mixed));
  });
});

describe('a search', () => {
  beforeEach(() => open());

  test('finds exactly what an evaluation allows', async () => {
    const [people, actions, regions] = [
      ['ann', 'apollo', 'bob', 'cyd', 'dee'],
      ['view', 'refund', 'approve', 'edit'],
      ['eu', 'us'],
    ];
    const inRegion = (id) => ({ type: 'region', id, properties: { createdBy: 'cyd@corp.test' } });
    const allowed = async (list, ask) => {
      const verdicts = await Promise.all(list.map(ask));
      return list.filter((_, i) => verdicts[i] === 'allowed');
    };
    let found = 0;
    for (const action of actions) {
      for (const id of people) {
        const input = { subjectType: 'user', subject: user(id), action, resource: inRegion('eu'), ...ALL };
        const searched = {
          subjects: (await billing.searchAllowedSubjects(input)).items,
          resources: (await billing.searchAllowedResources(input)).items,
          actions: (await billing.searchAllowedActions(input)).items,
        };
        expect([id, action, searched]).toEqual([
          id,
          action,
          {
            subjects: await allowed(people, (who) => verdict(who, action, input.resource)),
            resources: await allowed(regions, (region) => verdict(id, action, inRegion(region))),
            actions: await allowed(actions, (name) => verdict(id, name, input.resource)),
          },
        ]);
        found += searched.resources.length;
      }
    }
    expect(found).toBe(6);
  });

  test("lists an open dimension's values from this portal's grants alone", async () => {
    await core.grant('dee', 'refunder', { _portal: 'billing', shop: 'north' });
    await core.grant('ann', 'refunder', { _portal: 'billing', shop: 'south' });
    const shops = (id, type = 'shop') =>
      billing.searchAllowedResources({ subject: user(id), action: 'view', resource: { type }, ...ALL });
    expect([await shops('dee'), await shops('cyd'), await shops('cyd', 'order')]).toEqual([
      { items: ['north'], hasMore: false, isUnlimited: false },
      { items: ['north', 'south'], hasMore: false, isUnlimited: true },
      { items: [], hasMore: false, isUnlimited: true },
    ]);
  });

  test('lists services apart from people', async () => {
    await core.shell.createService({ name: 'bot' });
    await core.grant({ service: 'bot' }, 'refunder', { _portal: 'billing' });
    const ids = async (subjectType) =>
      (await billing.searchAllowedSubjects({ subjectType, action: 'refund', resource: EU, ...ALL })).items;
    expect([await ids('service'), await ids('identity'), await ids('ship')]).toEqual([['bot'], ['bob'], []]);
  });
});

describe("a portal's secret", () => {
  const asks = (secret, clientId = 'billing', address?) =>
    outcomeOf(evaluate('bob', 'view', EU, asPortal(clientId, secret, address)));

  test('opens only its own portal and only the questions, until it is replaced or the portal goes', async () => {
    await open();
    expect([
      await asks(secrets.stock),
      await asks(secrets.billing, 'Billing'),
      await outcomeOf(billing.checkAccess({ questions: [] })),
    ]).toEqual(Array(3).fill('UNAUTHENTICATED'));
    const next = await core.shell.createClientSecret({ portal: 'billing', overlapHours: 1 });
    expect([await asks(secrets.billing), await asks(next)]).toEqual(['OK', 'OK']);
    core.clock.advance(60 * MINUTE);
    expect([await asks(secrets.billing), await asks(next)]).toEqual(['UNAUTHENTICATED', 'OK']);
    const portal = await core.shell.findPortal({ name: 'billing' });
    expect(await core.shell.findLastSecretUse({ portal, secret: portal.client.secrets[0] })).toBe(core.clock.now());
    await core.shell.deletePortal({ name: 'billing' });
    await core.shell.savePortal({ name: 'billing' });
    expect(await asks(next)).toBe('UNAUTHENTICATED');
  });

  test('that is wrong too often gets a limit, which holds up neither the right one nor a person', async () => {
    await open();
    const outcomes = [];
    for (let i = 0; i < 60; i++) outcomes.push(await asks('wrong', i < 11 ? 'billing' : `guess${i}`));
    expect([outcomes[9], outcomes[10], outcomes[11], outcomes[59]]).toEqual([
      'UNAUTHENTICATED',
      'RATE_LIMITED',
      'UNAUTHENTICATED',
      'RATE_LIMITED',
    ]);
    expect([await asks(secrets.billing), await outcomeOf(core.signIn('bob'))]).toEqual(['OK', 'OK']);
  });

  test('is made by an owner only while the portal signs nobody in, and then never signs anyone in', async () => {
    await open();
    const [ann, bob] = [await core.signIn('ann'), await core.signIn('bob')];
    const make = (actor) => outcomeOf(actor.createClientSecret({ portal: 'billing' }));
    const narrowed = await core.tokenOf(ann, { on: { _portal: 'billing' } });
    expect([await make(bob), await make(narrowed)]).toEqual(['FORBIDDEN', 'FORBIDDEN']);
    const owners = await ann.createClientSecret({ portal: 'billing' });
    const portal = await core.shell.savePortal({ name: 'billing', redirectUris: ['https://billing.test/cb'] });
    const signsIn = (secret) => core.visitor().checkClientSecret({ portal, secret });
    expect([await asks(owners), await signsIn(owners), await signsIn(secrets.billing), await make(ann)]).toEqual([
      'OK',
      false,
      true,
      'FORBIDDEN',
    ]);
  });

  test('takes an owner in person in strict mode', async () => {
    await openCoreForTest({ strict: true, companyName: 'Bluebird', publicUrl: 'https://login.initech.test' });
    const invitation = await core.shell.inviteUser({ userId: 'ann', home: 'https://login.initech.test' });
    await core.shell.setPasswordByLink({ ...invitation, password: 'a kettle on the stove' });
    await core.shell.savePortal({ name: 'billing', owners: [{ user: 'ann' }] });
    const ann = await core.signIn('ann', 'a kettle on the stove');
    const make = (actor) => outcomeOf(actor.createClientSecret({ portal: 'billing' }));
    expect([await make(ann), await make(await core.tokenOf(ann))]).toEqual(['OK', 'FORBIDDEN']);
    core.clock.advance(DAY / 24);
    await expect(ann.createClientSecret({ portal: 'billing' })).rejects.toMatchObject({ reason: 'notRecent' });
  });
});

test('`can` and its kin take a sub, now and in the past, unless it is a username', async () => {
  await open();
  const [sub, on] = [await uidOf('bob'), { _portal: 'billing', region: 'eu' }];
  core.clock.advance(MINUTE);
  const at = core.clock.now();
  core.clock.advance(MINUTE);
  const then = async () =>
    (await core.admin.checkAccess({ questions: [{ permission: 'refund', on }], userId: sub, at }))[0].allowed;
  expect([await can(core.admin, 'refund', on, sub), await then()]).toEqual([true, true]);
  expect(await core.admin.explainDenial({ permission: 'approve', on, userId: sub })).toMatchObject({
    cause: 'noGrant',
  });
  expect((await core.admin.listEntitlements({ userId: sub, ...ALL })).items).toHaveLength(1);
  expect(await outcomeOf(can(await core.signIn('cyd'), 'refund', on, sub))).toBe('FORBIDDEN');
  await core.addPeople([sub]);
  expect([await can(core.admin, 'refund', on, sub), await then()]).toEqual([false, true]);
});
