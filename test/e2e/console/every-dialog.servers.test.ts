// Finds the dialogs by pressing every button, so a new one is tried too. No change reaches the server.
import { trustedCall } from '../../../application/use-case/call.ts';
import { eventually } from '../../support/eventually.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { slowLine } from './slow-line.ts';
import { signedInTab, startCompany } from './tab.ts';

/** With how many dialogs each has at least. */
const PAGES = {
  '/': 3,
  '/console/requests': 3,
  '/console/portals': 1,
  '/console/portals?id=slow': 8,
  '/console/users': 2,
  '/console/users?id=pat': 9,
  '/console/groups': 1,
  '/console/groups?id=crew': 5,
  '/console/access': 2,
  '/console/access?id=shop': 2,
  '/console/reviews': 1,
  '/console/services': 1,
  '/console/services?id=robot': 5,
};
/** They leave the page, or need a file. */
const NOT_PRESSED = /^(Offboard|Access report|Audit log|Define roles|Add a second factor|Import)/;
const TYPED = {
  subject: 'pat',
  person: 'pat',
  'on.app': 'shop',
  url: 'https://new.test',
  redirectUris: 'https://new.test/back',
};

let server;
beforeAll(async () => {
  server = await startCompany();
  const run = (name, input) => server.useCases[name](input, trustedCall('(shell)'));
  const pat = await server.newUser('pat');
  await pat.data('mutation { requestAccess(role: "Viewer", on: { app: "shop" }, minutes: 5, reason: "x") { id } }');
  await run('createGroup', { name: 'crew' });
  await run('addGroupMembers', { group: 'crew', userIds: ['pat'] });
  await run('createService', { name: 'robot' });
  await run('createToken', { name: 'key', service: 'robot' });
  const client = { redirectUris: ['https://slow.test/back'], owners: [{ user: 'pat' }] };
  await run('savePortal', { name: 'slow', url: 'https://slow.test', ...client });
  await run('grantEntry', { portal: 'slow', to: { group: 'crew' } });
});
afterAll(() => server?.close());

function fillIn(form, { typed, password }) {
  for (const field of form.querySelectorAll('input:not([type=checkbox], [readonly]), textarea, select[required]')) {
    if (field.value || !(field.required || field.name in typed)) continue;
    field.value = field.options?.[1].value ?? typed[field.name] ?? (field.type === 'password' ? password : 'new');
    for (const type of field.options ? ['change'] : []) field.dispatchEvent(new Event(type, { bubbles: true }));
  }
  // An edit that changes nothing sends nothing.
  for (const field of form.querySelectorAll('[name=name], [name=manager]')) field.value += 'x';
}

/** What an impatient person brings about in the open dialog. */
async function rush(tab, line) {
  const { page } = tab;
  const submit = page.locator('dialog [type=submit]');
  // A choice may bring further fields.
  for (let i = 0; i < 2; i++) await page.locator('dialog form').evaluate(fillIn, { typed: TYPED, password: PASSWORD });
  if (await page.locator('dialog [type=submit].danger').count())
    for (const field of await page.locator('dialog :is(input:visible, select)').all()) await field.press('Enter');
  const isSentByEnter = (await page.locator('dialog form[aria-busy=true]').count()) > 0;
  // A warning holds it back once.
  for (let i = 0; i < 2 && line.held.length === 0; i++) {
    await submit.dblclick();
    await eventually(async () => line.held.length > 0 || (await page.locator('dialog form[aria-busy=false]').count()));
  }
  await submit.press('Enter');
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  await page.locator('dialog[open]').getByRole('button', { name: 'Cancel' }).click();
  const whileBusy = await tab.text('dialog form');
  const sent = line.held.splice(0);
  for (const route of sent) await route.abort();
  const afterwards = await (await tab.settle()).text('dialog .error');
  await page.keyboard.press('Escape');
  return { isSentByEnter, sent: sent.length, whileBusy, afterwards };
}

async function tryPage(path, least) {
  const tab = await signedInTab(server.url, 'apollo', path);
  const line = await slowLine(tab);
  line.holds = /"query":"mutation/;
  const buttons = await tab.page.locator('main button[type=button]:not([aria-disabled=true], .role, .pager *)').all();
  const seen = new Set();
  let dialogs = 0;
  for (const button of buttons) {
    const name = await button.evaluate(
      (it) => `${it.textContent} ${it.closest('section')?.querySelector('h2').textContent}`,
    );
    if (seen.has(name) || NOT_PRESSED.test(name) || !(await button.isVisible())) continue;
    seen.add(name);
    await button.dblclick();
    if (!(await tab.page.locator('dialog [type=submit]').count())) {
      expect([path, name, line.held.length > 1]).toEqual([path, name, false]);
      for (const route of line.held.splice(0)) await route.abort();
      await tab.page.keyboard.press('Escape');
      continue;
    }
    dialogs++;
    await tab.settle();
    const outcome = await rush(tab, line).catch((error) => Promise.reject(new Error(`${path} ${name}: ${error}`)));
    expect({ path, name, ...outcome }).toEqual({
      path,
      name,
      isSentByEnter: false,
      sent: 1,
      whileBusy: expect.stringContaining('can not be called back'),
      afterwards: expect.stringContaining('did not answer'),
    });
  }
  expect([path, Math.min(dialogs, least)]).toEqual([path, least]);
}

test('every dialog sends once, stays open until the answer, and destroys nothing on Enter', async () => {
  const waiting = Object.entries(PAGES);
  const failures = [];
  // Side by side, since most of the time goes on the latency.
  const work = async () => {
    while (waiting.length > 0) await tryPage(...waiting.shift()).catch((error) => failures.push(error.message));
  };
  await Promise.all([work(), work(), work()]);
  expect(failures).toEqual([]);
});
