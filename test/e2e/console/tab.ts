import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterAll, afterEach, beforeAll, expect, jest } from '@jest/globals';
import { DemoClock, seedCompany } from '../../../adapters/cli/demo/seed.ts';
import { launchBrowser, submitSignIn } from '../../support/browser.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { ADMIN_PASSWORD, PASSWORD, startGatehouse } from '../../support/gatehouse.ts';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

// A journey is dozens of steps, and a busy machine takes seconds over each.
jest.setTimeout(300_000);

let browser;
/** Script errors, CSP violations and requests to other origins. Any of them fails the test. */
const faults = [];

beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());
afterEach(() => expect(faults.splice(0)).toEqual([]));

const tidy = (text) => text.replace(/\s+/g, ' ').trim();

/** One browser tab, driven by what a person sees. While a dialog is open, it looks only there. */
export class Tab {
  constructor(
    readonly page,
    readonly url,
  ) {}

  private get front() {
    return this.page.locator('dialog, body:not(:has(dialog))');
  }

  /** Waits until nothing has been loading for three frames, since one answer may start the next request. */
  async settle() {
    await this.page.waitForSelector('h1');
    await this.page.evaluate(async () => {
      for (let calm = 0; calm < 3; ) {
        await new Promise(requestAnimationFrame);
        calm = document.querySelector('[aria-busy=true]') ? 0 : calm + 1;
      }
    });
    return this;
  }

  async go(path) {
    await this.page.goto(this.url + path);
    return this.settle();
  }

  async signIn(username, password = username === 'apollo' ? ADMIN_PASSWORD : PASSWORD) {
    await submitSignIn(this.page, username, password);
    return this.settle();
  }

  button(name) {
    return this.front.getByRole('button', { name, exact: true });
  }

  async press(name) {
    await this.button(name).click();
    await this.settle();
  }

  async follow(name) {
    await this.page.getByRole('link', { name, exact: true }).first().click();
    await this.settle();
  }

  field(label) {
    return this.front.getByLabel(label, { exact: true });
  }

  /** By label. A list is set by the words of its option. */
  async fill(values) {
    for (const [label, value] of Object.entries(values)) {
      const field = this.field(label);
      if (await field.evaluate((it) => it.tagName === 'SELECT')) await field.selectOption({ label: value });
      else await field.fill(value);
      await field.blur();
    }
    await this.settle();
  }

  /** Types in a filter and waits for it to take hold. */
  async filter(label, param, text) {
    await this.field(label).fill(text);
    await this.page.waitForURL((url) => (url.searchParams.get(param) ?? '') === text);
    await this.settle();
  }

  /** Opens a dialog, fills it in and sends it. */
  async complete(opener, values, action) {
    await this.press(opener);
    await this.fill(values);
    await this.press(action);
  }

  /** The error that is tied to a field; empty if it has none. */
  faultOf(label) {
    return this.field(label).evaluate(
      (it) => document.getElementById(it.getAttribute('aria-describedby')).querySelector('.fault')?.textContent ?? '',
    );
  }

  async text(selector = 'main') {
    return tidy(await this.page.locator(selector).innerText());
  }

  async texts(selector, within = this.page) {
    return (await within.locator(selector).allInnerTexts()).map(tidy);
  }

  /** The cells of the table with this name, row by row. */
  async rows(name) {
    const table = this.page.getByRole('table', { name, exact: true });
    const [{ length }, cells] = [await this.texts('th', table), await this.texts('td', table)];
    return Array.from({ length: cells.length / length }, (_, i) => cells.slice(i * length, (i + 1) * length));
  }

  async column(name, index = 0) {
    return (await this.rows(name)).map((row) => row[index]);
  }

  /** Every rule that axe finds broken, of any weight, and whether the page scrolls sideways. */
  async flaws() {
    if (!(await this.page.evaluate('"axe" in window'))) await this.page.evaluate(AXE);
    const { violations } = await this.page.evaluate(
      'axe.run({ iframes: false, preload: false, resultTypes: ["violations"] })',
    );
    const isTooWide = await this.page.evaluate('document.documentElement.scrollWidth > innerWidth');
    const broken = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
    return [...broken, ...(isTooWide ? ['scrolls sideways'] : [])];
  }
}

/** `alsoAllowed` is an origin that the profile sends the browser to. The rest are Playwright's context options. */
export async function openTab(url, { alsoAllowed, ...options }: any = {}) {
  const context = forThisTest(await browser.newContext({ locale: 'en-US', timezoneId: 'UTC', ...options }));
  context.setDefaultTimeout(90_000);
  const page = await context.newPage();
  page.on('pageerror', (error) => (alsoAllowed && error.stack.includes(alsoAllowed)) || faults.push(error.stack));
  page.on('console', (it) => /Content.Security.Policy|Trusted/i.test(it.text()) && faults.push(it.text()));
  context.on('request', (request) => {
    if (![new URL(url).origin, alsoAllowed].includes(new URL(request.url()).origin)) faults.push(request.url());
  });
  return new Tab(page, url);
}

export async function signedInTab(url, username, path = '/', options?) {
  const tab = await openTab(url, options);
  await tab.page.goto(url + path);
  return tab.signIn(username);
}

/** A server that holds the demo's company, with this many days of sign-ins. */
export async function startCompany(days = 0) {
  const clock = new DemoClock();
  const server = await startGatehouse({ overrides: { Clock: clock } });
  await seedCompany(server.useCases, clock, PASSWORD, days);
  return server;
}

export async function can(server, userId, permission, on) {
  const question =
    'query($userId: ID, $permission: String!, $on: Scope!) { can(userId: $userId, permission: $permission, on: $on) }';
  return (await (await server.admin()).data(question, { userId, permission, on })).can;
}
