// Random changes on a moving clock. Every answer is noted as it is given, and asked for again at the end.
import fc from 'fast-check';
import { ALL, MINUTE, openAccessCore } from './access.ts';
import { tempFolder } from './processes.ts';

export const USERS = ['ann', 'bob', 'cat'];
const SUBJECTS = [
  ...USERS.map((user) => ({ user })),
  { group: 'team' },
  { group: 'everyone' },
  { group: 'acme:ops' },
  { service: 'ci' },
];
const SCOPES = [{}, { app: 'shop' }, { env: 'PRO' }, { app: 'shop', env: 'PRO' }, { app: 'shop', namespace: 'db' }];
const QUESTIONS = [
  { permission: 'ViewConfig', on: { app: 'shop', env: 'PRO' } },
  { permission: 'AssignRole', on: { app: 'shop' } },
  { permission: '_enter', on: { _portal: 'wiki', _area: 'main' } },
];
export const WIKI = { name: 'wiki', url: 'https://wiki.test' };

export const [user, to] = [fc.constantFrom(...USERS), fc.constantFrom(...SUBJECTS)];
const minutes = fc.option(fc.integer({ min: 1, max: 6 }), { nil: undefined });
export const change = (name, fields = {}) => fc.record({ name: fc.constant(name), ...fields });
const granting = change('grant', {
  to,
  role: fc.constantFrom('Master', 'Viewer'),
  on: fc.constantFrom(...SCOPES),
  minutes,
});
export const CHANGE = fc.oneof(
  { weight: 6, arbitrary: granting },
  { weight: 2, arbitrary: change('revoke', { nth: fc.nat(9) }) },
  { weight: 2, arbitrary: change('regrant', { nth: fc.nat(9), minutes }) },
  { weight: 3, arbitrary: change('membership', { user, isIn: fc.boolean() }) },
  change('admit', { to, minutes }),
  change('enable', { user, isIn: fc.boolean() }),
  change('outsideGroup', { user, isIn: fc.boolean() }),
  change('authority', { user, authority: fc.constantFrom('ROLE_user', 'ROLE_super_admin'), isIn: fc.boolean() }),
  change('importUser', { user, isIn: fc.boolean() }),
  ...['deleteUser', 'createUser'].map((name) => change(name, { user })),
  ...['remakeGroup', 'remakeService', 'remakePortal', 'deleteApp', 'sweep', 'sweep'].map((name) => change(name)),
);

export function changesOn({ shell, clock, deps, admin, addPeople, grantsWhere }) {
  const expiry = (some) => some && clock.time + some * MINUTE;
  const nthGrant = async (nth) => {
    const grants = await grantsWhere();
    return grants[nth % grants.length];
  };
  return {
    grant: ({ to, role, on, minutes }) => shell.grantRole({ to, role, on, expiresAt: expiry(minutes) }),
    admit: ({ to, minutes }) => shell.grantEntry({ portal: 'wiki', to, expiresAt: expiry(minutes) }),
    revoke: async ({ nth }) => shell.revokeGrant({ id: (await nthGrant(nth))?.id ?? '' }),
    async regrant({ nth, minutes }) {
      const { subject, role, scope } = (await nthGrant(nth)) ?? {};
      if (subject)
        await shell.grantRole({ to: { [subject.kind]: subject.name }, role, on: scope, expiresAt: expiry(minutes) });
    },
    membership: ({ user, isIn }) =>
      shell[isIn ? 'addGroupMembers' : 'removeGroupMembers']({ group: 'team', userIds: [user] }),
    enable: ({ user, isIn }) => shell.setUserEnabled({ userId: user, enabled: isIn }),
    authority: ({ user, authority, isIn }) =>
      shell[isIn ? 'grantAuthority' : 'revokeAuthority']({ userId: user, authority }),
    async outsideGroup({ user, isIn }) {
      const accounts = deps.accountManager;
      await accounts.change(await accounts.require(user), await admin.newCall(), (it) => ({
        ...it,
        outsideGroups: isIn ? ['acme:Ops'] : [],
      }));
    },
    importUser: ({ user, isIn }) =>
      shell.importUsers({ file: Buffer.from(`username,groups,enabled\n${user},team,${isIn}\n`), overwrite: true }),
    deleteUser: ({ user }) => shell.deleteUser({ userId: user }),
    createUser: ({ user }) => addPeople([user.toUpperCase()]),
    remakeGroup: () => shell.deleteGroup({ group: 'team' }).then(() => shell.createGroup({ name: 'team' })),
    remakeService: () => shell.deleteService({ name: 'ci' }).then(() => shell.createService({ name: 'ci' })),
    remakePortal: () => shell.deletePortal({ name: 'wiki' }).then(() => shell.savePortal(WIKI)),
    deleteApp: () => shell.deleteResource({ scope: { app: 'shop' } }),
    sweep: () => shell.removeExpired(),
  };
}

async function answersOf({ shell }, at?) {
  const answers = await Promise.all([
    ...[...USERS, 'service:ci'].map((userId) => shell.checkAccess({ userId, questions: QUESTIONS, at })),
    ...QUESTIONS.map((question) => shell.whoCan({ ...question, ...ALL, at })),
    shell.whoCan({ ...QUESTIONS[0], offset: 1, limit: 1, at }),
    ...[{ app: 'shop' }, { env: 'PRO' }].map((on) =>
      shell.whoCan({ permission: 'ViewConfig', on, partly: true, ...ALL, at }),
    ),
    ...[{}, { app: 'shop' }, { _portal: 'wiki' }].map((on) => shell.readAccessReport({ on, limit: 500, at })),
  ]);
  // A report's `signIn` is about today, whatever time was asked about.
  return JSON.parse(JSON.stringify(answers, (key, value) => (key === 'signIn' ? undefined : value)));
}

async function expectSameAnswers(core, given) {
  for (const [at, answers] of given) expect(await answersOf(core, at)).toEqual(answers);
}

/** `newStore` gives the setting for an empty store. The end state is also restored into another, and asked there. */
export function assertPastEqualsThen(newStore, { seed, numRuns }) {
  const steps = fc.array(fc.tuple(CHANGE, fc.constantFrom(1, MINUTE - 1, 3 * MINUTE)), {
    minLength: 15,
    maxLength: 30,
  });
  const property = fc.asyncProperty(steps, async (all) => {
    const [core, folder] = [await openAccessCore({ store: await newStore() }), await tempFolder()];
    const restored = await openAccessCore({ store: await newStore(), overrides: { Clock: core.clock }, isEmpty: true });
    try {
      await core.addPeople(USERS);
      await core.shell.createGroup({ name: 'team' });
      await core.shell.createService({ name: 'ci' });
      await core.shell.savePortal(WIKI);
      const [changes, given] = [changesOn(core), new Map()];
      for (const [step, waitMs] of all) {
        await changes[step.name](step).catch(
          (error) => ['NOT_FOUND', 'BAD_USER_INPUT'].includes(error.code) || Promise.reject(error),
        );
        core.clock.advance(waitMs - 1);
        given.set(core.clock.time, await answersOf(core));
        core.clock.advance(1);
      }
      await expectSameAnswers(core, given);
      const path = `${folder.path}/backup`;
      core.clock.advance(10 * MINUTE);
      await core.shell.removeExpired();
      await core.shell.backUp({ path });
      await restored.shell.restore({ path });
      await expectSameAnswers(restored, given);
    } finally {
      await Promise.all([core.close(), restored.close(), folder.remove()]);
    }
  });
  return fc.assert(property, { seed, numRuns });
}
