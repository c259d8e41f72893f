import { jest } from '@jest/globals';
import { unavailable } from '../../domain/errors.ts';
import { ALL, openAccessCore } from './access.ts';
import { forThisTest } from './for-this-test.ts';

export const SECRET = 'the-secret-of-the-wiki-0123456789';

export const BILLING_POLICY = {
  dimensions: [{ name: 'region', values: ['eu', 'us'] }],
  permissions: ['view', 'refund', 'approve'],
  roles: {
    clerk: { permissions: ['view'] },
    refunder: { permissions: ['view', 'refund'] },
    approver: { permissions: ['view', 'approve'] },
  },
  exclusive: [['refunder', 'approver']],
};

/** One of each kind of thing. */
export const PLATFORM: any = {
  name: 'platform',
  accounts: { newhire: { source: 'hr', name: 'New Hire', email: 'new@example.com' } },
  groups: { ops: { members: ['ann', 'bob'], manager: 'ann' } },
  services: { deploy: { description: 'Releases from CI' } },
  resources: [{ scope: { app: 'shop' }, owner: 'bob' }],
  portals: {
    wiki: {
      url: 'https://wiki.example.com',
      findable: true,
      areas: { admin: { paths: ['/admin'] } },
      redirectUris: ['https://wiki.example.com/back'],
      clientSecret: { value: SECRET, reference: 'env WIKI_SECRET' },
    },
    billing: { owners: [{ user: 'cat' }], policy: BILLING_POLICY },
  },
  grants: [
    { to: { group: 'ops' }, portal: 'wiki', area: 'admin' },
    { to: { user: 'ann' }, portal: 'billing', role: 'refunder', on: { region: 'eu' } },
    { to: { service: 'deploy' }, role: 'ReleaseNamespace', on: { app: 'shop' }, reason: 'CI' },
    { to: { user: 'newhire' }, portal: 'wiki', area: 'main' },
  ],
};

const WRITE = /^(insert|put|pass|remove|update|add|note|set|amend|confirm|discard|forget|replace|grant|revoke)/;

/** With the people ann, bob, cat and eve, and the outside source hr. */
export async function openSetUpCore(settings = {}) {
  const core = forThisTest(await openAccessCore({ profiles: ['auth', { name: 'hr' }], ...settings }));
  await core.addPeople(['ann', 'bob', 'cat', 'eve']);
  const apply = (setUp, more = {}, actor = core.shell) => actor.applySetUp({ setUp, ...more });
  return {
    ...core,
    apply,
    plan: (setUp, more = {}, actor = core.shell) => actor.planSetUp({ setUp, ...more }),
    /** Applies it, and fails with whatever stopped it. */
    async applied(setUp, more = {}, actor = core.shell) {
      const plan = await apply(setUp, more, actor);
      expect([...plan.mistakes, ...plan.refusals].map(({ message }) => message)).toEqual([]);
      expect(plan.isApplied).toBe(true);
      return plan;
    },
    /** A service that holds the role, calling with its token. */
    async job(name, role?) {
      await core.shell.createService({ name });
      if (role) await core.grant({ service: name }, role);
      return core.byToken((await core.shell.createToken({ name: 'ci', service: name })).secret);
    },
    allGrants: async () => (await core.deps.grants.list({}, ALL, core.clock.now())).items,
    /** Lists the writes to the store from now on. It takes none after the first `most`, until it is `mended`. */
    watchWrites(most = Infinity) {
      const watch = { writes: [] as string[], mend: () => jest.restoreAllMocks() };
      for (const [name, port] of Object.entries<any>(core.deps.store)) {
        for (const method of typeof port === 'object' ? Object.keys(port).filter((it) => WRITE.test(it)) : []) {
          const write = port[method].bind(port);
          jest.spyOn(port, method).mockImplementation(async (...args) => {
            if (watch.writes.push(`${name}.${method}`) > most) throw unavailable('The store is down.');
            return write(...args);
          });
        }
      }
      return watch;
    },
  };
}

export const linesOf = ({ changes }) => changes.map(({ action, kind, name }) => `${action} ${kind} ${name}`);
export const reasonsOf = (remarks) => remarks.map(({ reason }) => reason);
export const without = (setUp, section, name) => {
  const { [name]: _, ...rest } = setUp[section];
  return { ...setUp, [section]: rest };
};
