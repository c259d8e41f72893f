import { PASSWORDS, WIKI } from '../scene.ts';
import { change } from '../visitors.ts';
import { WIKI_AREAS } from './fill-portals.ts';
import { addUsers, ask, decide, grant, tokenOf, until } from './steps.ts';

const LEDGER = 'app: "ledger"';

/** Max once managed users. He has borrowed `Master`, and has given himself a role that hangs on it. */
async function lendMaster({ admin, signIn, clock }) {
  await addUsers(admin, 'max', 'reed');
  const duty = await grant(admin, 'user: "max"', 'ManageUsers', '');
  const max = await signIn('max');
  await addUsers(max, 'pupil');
  for (const username of ['pupil', 'reed'])
    await change(
      max,
      `createOrUpdateUser(input: { username: "${username}", password: "Max knows this one" }) { userId }`,
    );
  await change(admin, `revokeGrant(id: "${duty}")`);
  const id = await ask(max, 'Master', LEDGER);
  await decide(admin, id, true);
  await grant(max, 'user: "max"', 'ModifyNamespace', LEDGER, until(clock.time + 30 * 60_000));
  return id;
}

/** While they were super admins, Sam made and rotated a token of Apollo's service, and Tess rotated it again. */
async function shareAService({ admin, signIn }) {
  await addUsers(admin, 'sam', 'tess');
  await change(admin, 'createService(name: "Approver") { name }');
  await grant(admin, 'service: "Approver"', 'Master', LEDGER);
  const asSuperAdmin = async (userId, work) => {
    const terms = `userId: "${userId}", authority: "ROLE_super_admin"`;
    await change(admin, `grantAuthority(${terms}) { userId }`);
    const result = await work(await signIn(userId));
    await change(admin, `revokeAuthority(${terms}) { userId }`);
    return result;
  };
  const rotate = (maker, { id }) => change(maker, `rotateToken(id: "${id}") { id secret }`);
  const earlier = await asSuperAdmin('sam', async (sam) => rotate(sam, await tokenOf(sam, 'Approver')));
  const current = await asSuperAdmin('tess', (tess) => rotate(tess, earlier));
  return { earlier: earlier.secret, current: current.secret };
}

/** Each was asked for, and then deleted. The area and the app `remade` have since been made again. */
async function askForWhatGoes(admin, bob) {
  const saveAreas = (...more) =>
    admin.data('mutation($input: PortalInput!) { savePortal(input: $input) { name } }', {
      input: { name: 'wiki', url: WIKI, areas: [...WIKI_AREAS, ...more] },
    });
  await saveAreas({ name: 'hr', paths: ['/hr'] });
  const remadeArea = await ask(bob, '_entry', '_portal: "wiki", _area: "hr"');
  await saveAreas();
  await saveAreas({ name: 'hr', paths: ['/salaries'] });

  await change(admin, 'savePortal(input: { name: "closed", url: "https://closed.corp.test" }) { name }');
  const deletedPortal = await ask(bob, '_entry', '_portal: "closed"');
  await change(admin, 'deletePortal(name: "closed")');

  const register = (app) => change(admin, `registerResource(scope: { app: "${app}" }, owner: "owen") { name }`);
  const askAndDelete = async (app) => {
    const id = await ask(bob, 'Viewer', `app: "${app}"`);
    await change(admin, `deleteResource(scope: { app: "${app}" })`);
    return id;
  };
  await register('retired');
  await register('remade');
  await grant(admin, 'user: "owen"', 'Viewer', 'app: "unregistered"');
  const ids = {
    remadeArea,
    deletedPortal,
    deletedApp: await askAndDelete('retired'),
    remadeApp: await askAndDelete('remade'),
    deletedUnregisteredApp: await askAndDelete('unregistered'),
  };
  await register('remade');
  return ids;
}

/** The write of its grant fails, as at a crash. */
async function approveHalfway({ admin, deps }, id) {
  const grants = deps.grants;
  const { insert } = grants;
  grants.insert = () => Promise.reject(new Error('The store is gone.'));
  await decide(admin, id, true).catch(() => {});
  grants.insert = insert;
  return id;
}

/** For a server on which requests wait for a second. */
export const addLapsingRequest = async ({ signIn }) =>
  ask(await signIn('张伟', PASSWORDS.张伟), 'Viewer', 'app: "pay.core"');

export async function addRequests(stage) {
  const { admin, signIn } = stage;
  await change(admin, `registerResource(scope: { ${LEDGER} }, owner: "owen") { name }`);
  const [approved, approver, bob] = [await lendMaster(stage), await shareAService(stage), await signIn('bob')];
  const [denied, cancelled] = [await ask(bob, 'Master', LEDGER), await ask(bob, 'ModifyNamespace', LEDGER)];
  await decide(admin, denied, false);
  await change(bob, `cancelRequest(id: "${cancelled}") { id }`);
  const requests = {
    approved,
    denied,
    cancelled,
    forApp: await ask(bob, 'Viewer', LEDGER),
    forArea: await ask(bob, '_entry', '_portal: "wiki", _area: "admin"'),
    forPortal: await ask(await signIn('mia'), '_entry', '_portal: "wiki"'),
    ofTokenMaker: await ask(await signIn('sam'), 'Viewer', LEDGER),
    ofTokenRotator: await ask(await signIn('tess'), 'Viewer', LEDGER),
    ...(await askForWhatGoes(admin, bob)),
    granting: await approveHalfway(stage, await ask(await signIn('eli'), 'ReleaseNamespace', LEDGER)),
  };
  return { requests, approver };
}
