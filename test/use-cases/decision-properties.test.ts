// Random histories, played on Gatehouse and on a naive model that shares none of its code.
import { join } from 'node:path';
import fc from 'fast-check';
import { ALL, can, MINUTE, openAccessCore } from '../support/access.ts';
import { tempFolder } from '../support/processes.ts';

const ROLES = {
  Master: ['AssignRole', 'ViewConfig'],
  ModifyNamespace: ['ModifyNamespace', 'ViewConfig'],
  Viewer: ['ViewConfig'],
};
const PERMISSIONS = ['AssignRole', 'ModifyNamespace', 'ViewConfig'];
const USERS = ['ann', 'bob', 'cat'];
const ASKED_ABOUT = [...USERS, 'service:ci'];
const SUBJECTS = [...USERS.map((user) => ({ user })), { group: 'team' }, { group: 'everyone' }, { service: 'ci' }];
const ENVS = { PRO: 'PRO', ' prod': 'PRO', dev: 'DEV' };

const plain = (scope) => (scope.env ? { ...scope, env: ENVS[scope.env] } : { ...scope });
const applies = (scope, on) => Object.keys(scope).every((key) => scope[key] === on[key]);
const sameScope = (a, b) => applies(a, b) && applies(b, a);
const nameOf = (to) => to.user ?? to.group ?? `service:${to.service}`;

class Model {
  grants = [];
  team = new Set();
  disabled = new Set();
  superAdmins = new Set(['apollo']);

  held(who) {
    if (this.disabled.has(who)) return [];
    if (this.superAdmins.has(who)) return [{ permissions: PERMISSIONS, scope: {} }];
    const holders = [who, this.team.has(who) && 'team', who !== 'service:ci' && 'everyone'];
    return this.grants
      .filter((grant) => holders.includes(grant.holder) && grant.minutesLeft > 0)
      .map(({ role, scope }) => ({ permissions: ROLES[role], scope }));
  }

  allows(who, { permission, on }) {
    return this.held(who).some((it) => it.permissions.includes(permission) && applies(it.scope, plain(on)));
  }

  drop(matches) {
    this.grants = this.grants.filter((grant) => !matches(grant));
  }
}

const toggle = (set, item) => !set.delete(item) && Boolean(set.add(item));

const STEPS = {
  async grant(core, model, { to, role, on, minutes }) {
    const { id } = await core.grant(to, role, on, minutes ? core.clock.now() + minutes * MINUTE : undefined);
    const [holder, scope] = [nameOf(to), plain(on)];
    model.drop((it) => it.holder === holder && it.role === role && sameScope(it.scope, scope));
    model.grants.push({ id, holder, role, scope, minutesLeft: minutes ?? Infinity });
  },
  async revoke(core, model, { index }) {
    const [grant] = model.grants.splice(index % model.grants.length, 1);
    if (grant) await core.shell.revokeGrant(grant);
  },
  async wait(core, model) {
    core.clock.advance(MINUTE);
    for (const grant of model.grants) grant.minutesLeft--;
  },
  joinOrLeave: (core, model, { userId }) =>
    core.shell[toggle(model.team, userId) ? 'addGroupMembers' : 'removeGroupMembers']({
      group: 'team',
      userIds: [userId],
    }),
  disableOrEnable: (core, model, { userId }) =>
    core.shell.setUserEnabled({ userId, enabled: !toggle(model.disabled, userId) }),
  promoteOrDemote: (core, model, { userId }) =>
    core.shell[toggle(model.superAdmins, userId) ? 'grantAuthority' : 'revokeAuthority']({
      userId,
      authority: 'ROLE_super_admin',
    }),
  async replaceUser(core, model, { userId }) {
    await core.shell.deleteUser({ userId });
    await core.addPeople([userId]);
    model.drop((grant) => grant.holder === userId);
    for (const set of [model.team, model.disabled, model.superAdmins]) set.delete(userId);
  },
  async replaceGroup(core, model) {
    await core.shell.deleteGroup({ group: 'team' });
    await core.shell.createGroup({ name: 'team' });
    model.drop((grant) => grant.holder === 'team');
    model.team.clear();
  },
  async deleteResource(core, model, { on }) {
    const scope = { ...on, app: 'shop' };
    await core.shell.deleteResource({ scope });
    model.drop((grant) => applies(plain(scope), grant.scope));
  },
};

// "Shop" and a cluster called "shop" are there to be mistaken for the app.
const VALUES = { app: ['shop', 'Shop'], env: Object.keys(ENVS), cluster: ['shop'], namespace: ['db'] };
const scopes = (absent) =>
  fc
    .tuple(...Object.values(VALUES).map((values) => fc.constantFrom(...values, ...Array(absent).fill(null))))
    .map((picked) =>
      Object.fromEntries(Object.keys(VALUES).flatMap((key, i) => (picked[i] ? [[key, picked[i]]] : []))),
    );
const steps = fc.record({
  kind: fc.constantFrom(...Array(12).fill('grant'), 'joinOrLeave', 'joinOrLeave', ...Object.keys(STEPS)),
  to: fc.constantFrom(...SUBJECTS),
  role: fc.constantFrom(...Object.keys(ROLES)),
  on: scopes(3),
  minutes: fc.constantFrom(null, null, 1, 2),
  index: fc.nat(20),
  userId: fc.constantFrom(...USERS),
});
const histories = fc.array(steps, { minLength: 5, maxLength: 25, size: 'max' });
const questionLists = fc.array(fc.record({ permission: fc.constantFrom(...PERMISSIONS), on: scopes(1) }), {
  minLength: 10,
  maxLength: 10,
});
const narrowings = fc.record({ permissions: fc.option(fc.subarray(PERMISSIONS), { nil: undefined }), on: scopes(6) });

async function expectAnswers(actor, userId, questions, expected) {
  const decisions = await actor.checkAccess({ userId, questions });
  const { items } = await actor.listEntitlements({ userId, ...ALL });
  expect({
    can: await Promise.all(questions.map(({ permission, on }) => can(actor, permission, on, userId))),
    check: decisions.map((decision) => decision.allowed),
    entitlements: questions.map((q) =>
      items.some((it) => it.permissions.includes(q.permission) && applies(it.scope, plain(q.on))),
    ),
  }).toEqual({ can: expected, check: expected, entitlements: expected });
  for (const [i, { grant }] of decisions.entries()) {
    if (grant) expect(items.map((it) => it.grant.id)).toContain(grant.id);
    if (grant) expect(applies(grant.scope, plain(questions[i].on))).toBe(true);
  }
}

async function expectAgreement(core, model, questions) {
  for (const userId of ASKED_ABOUT) {
    await expectAnswers(
      core.admin,
      userId,
      questions,
      questions.map((question) => model.allows(userId, question)),
    );
    // An app that is not registered is listed while the store has a grant in it, which an expired one is until the sweep.
    const every = ['registered'];
    for await (const batch of core.deps.grants.scan()) every.push(...batch.flatMap(({ scope }) => scope.app ?? []));
    const apps = new Set(model.held(userId).flatMap(({ scope }) => scope.app ?? every));
    const { items } = await core.admin.listResources({ userId, keyword: '', ...ALL });
    expect(items.map((it) => it.name)).toEqual([...apps].sort());
  }
  for (const question of questions) {
    const { items, services } = await core.admin.whoCan({ ...question, ...ALL });
    const listed = [...items.map((it) => it.user.userId), ...services.map((it) => `service:${it.name}`)];
    expect(listed).toEqual(['apollo', ...ASKED_ABOUT].sort().filter((who) => model.allows(who, question)));
  }
}

test.each([
  ['memory', 40],
  ['sqlite', 15],
])(
  'on the %s store, every way of asking agrees with the model',
  async (kind, numRuns) => {
    const folder = await tempFolder();
    const answers = [];
    let runs = 0;
    const property = fc.asyncProperty(histories, questionLists, narrowings, async (history, questions, narrowing) => {
      const core = await openAccessCore({
        store: kind === 'memory' ? 'memory:' : `sqlite:${join(folder.path, `${runs++}.db`)}`,
      });
      try {
        const model = new Model();
        await core.addPeople(USERS);
        await core.admin.createGroup({ name: 'team' });
        await core.admin.createService({ name: 'ci' });
        await core.admin.registerResource({ scope: { app: 'registered' } });
        for (const step of history) await STEPS[step.kind](core, model, step);
        await expectAgreement(core, model, questions);

        const token = await core.tokenOf(core.admin, { service: 'ci', ...narrowing });
        const isInside = (q) =>
          (narrowing.permissions ?? PERMISSIONS).includes(q.permission) && applies(plain(narrowing.on), plain(q.on));
        await expectAnswers(
          token,
          undefined,
          questions,
          questions.map((q) => isInside(q) && model.allows('service:ci', q)),
        );
        answers.push(...USERS.flatMap((who) => questions.map((question) => model.allows(who, question))));
      } finally {
        await core.close();
      }
    });
    await fc.assert(property, { seed: 20_190_301 + numRuns, numRuns }).finally(folder.remove);
    // Agreement means little unless both answers are common.
    const allowed = answers.filter(Boolean).length / answers.length;
    expect(Math.min(allowed, 1 - allowed)).toBeGreaterThan(0.15);
  },
  300_000,
);
