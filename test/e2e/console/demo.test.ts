import { GROUPS, MANAGERS, PORTALS, TOUR } from '../../../adapters/cli/demo/company.ts';
import { servePortals } from '../../../adapters/cli/demo/portal-server.ts';
import { DemoClock, seedCompany, seedPortals, seedReview } from '../../../adapters/cli/demo/seed.ts';
import { PASSWORD, startGatehouse } from '../../support/gatehouse.ts';
import { Jar } from '../../support/jar.ts';
import { rawAsk } from '../portals/scene.ts';

let server;
let portals;
beforeAll(async () => {
  const clock = new DemoClock();
  server = await startGatehouse({ overrides: { Clock: clock } });
  portals = await servePortals(server.url);
  await seedCompany(server.useCases, clock, PASSWORD, 0);
  await seedPortals(server.useCases, portals.port);
  await seedReview(server.useCases, PASSWORD);
});
afterAll(() => Promise.all([server.close(), portals.close()]));

const signIn = (userId) => server.client().signIn(userId, PASSWORD);

test.each(Object.entries(MANAGERS))('%s can be changed by its manager, %s', async (group, manager) => {
  const change = (verb) => `${verb}GroupMembers(group: "${group}", userIds: ["zhao.xin"]) { manager }`;
  const answer = await (await signIn(manager)).data(`mutation { ${change('add')} ${change('remove')} }`);
  expect([answer.removeGroupMembers.manager, group in GROUPS]).toEqual([manager, true]);
});

test.each(Object.entries(PORTALS))('the owner of %s lets someone in', async (name, { owner }) => {
  const entry = `mutation { grantEntry(portal: "${name}", to: { user: "zhao.xin" }) { createdBy } }`;
  expect(await (await signIn(owner)).data(entry)).toEqual({ grantEntry: { createdBy: owner } });
});

test('olivia.brooks adds and disables people, as the tour says', async () => {
  expect(TOUR['olivia.brooks']).toContain('adds and disables people');
  const answer = await (await signIn('olivia.brooks')).data(`mutation {
    createOrUpdateUser(input: { username: "new", password: "${PASSWORD}" }) { enabled }
    setUserEnabled(userId: "sun.hao", enabled: false) { enabled }
  }`);
  expect(answer).toEqual({ createOrUpdateUser: { enabled: true }, setUserEnabled: { enabled: false } });
});

test('a review is under way, and waits for li.wei', async () => {
  const { reviews } = await (await signIn('li.wei')).data('{ reviews { items { status hasItemsToDecide } } }');
  expect(reviews.items).toEqual([{ status: 'OPEN', hasItemsToDecide: true }]);
  const seen = await (await signIn('farah.haddad')).data('{ reviews { items { progress { kept removed } } } }');
  expect(seen.reviews.items).toEqual([{ progress: { kept: 1, removed: 1 } }]);
});

test('ben.carter opens the wiki, but not its /admin', async () => {
  const jar = new Jar((address, options) => {
    const { port, host, pathname, search } = new URL(address);
    return rawAsk({ url: `http://127.0.0.1:${port}` }, pathname + search, {
      ...options,
      headers: { host, ...options.headers },
    });
  });
  const wiki = `http://wiki.localhost:${portals.port}`;
  const page = await jar.submit(await jar.open(`${wiki}/`), { username: 'ben.carter', password: PASSWORD });
  expect([page.body.includes('you are Ben Carter'), (await jar.open(`${wiki}/admin`)).status]).toEqual([true, 403]);
});
