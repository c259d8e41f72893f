// `npm run pictures`: draws the pictures in docs/ from the demo. It writes none of them unless all three pages have loaded.
import { writeFileSync } from 'node:fs';
import { register } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';

register('../test/support/typescript-hooks.mjs', import.meta.url);
const { launchBrowser, submitSignIn } = await import('../test/support/browser.ts');
const { startChild } = await import('../test/support/processes.ts');

const WIDTH = 1280;
const MARGIN = 14;
const PATIENCE_MS = 60_000;

/** A picture ends below the panel headed `to`. It begins above the one headed `from`, or else at the top of the page. */
const PICTURES = [
  { file: 'docs/portal.png', as: 'apollo', path: '/console/portals?id=wiki', to: 'Who may enter' },
  { file: 'docs/console.png', as: 'apollo', path: '/console/access?id=shop', to: 'Who holds what' },
  {
    file: 'docs/report.png',
    as: 'farah.haddad',
    path: '/console/report?on.app=shop&on.env=PRO&permission=ReleaseNamespace',
    prepare: (page) => page.getByRole('button', { name: /^kavya\.nair, ReleaseNamespace/ }).click(),
    from: 'Timeline',
    to: 'Timeline',
    extraHeight: 290,
  },
];

/** One load may start the next, so the page must be at rest for several frames in a row. */
async function waitUntilLoaded(page) {
  const isAtRest = async () => {
    for (let frames = 0; frames < 10; frames++) {
      await new Promise(requestAnimationFrame);
      if (!document.querySelector('h1') || document.querySelector('[aria-busy=true]')) return false;
    }
    return true;
  };
  for (const deadline = Date.now() + PATIENCE_MS; !(await page.evaluate(isAtRest)); ) {
    if (Date.now() > deadline) throw new Error(`${page.url()} is still loading.`);
  }
  const errors = (await page.getByRole('alert').allInnerTexts()).filter(Boolean);
  if (errors.length > 0) throw new Error(`${page.url()} shows an error: ${errors.join(' ')}`);
}

function edgesOf(page, heading) {
  return page.locator('section', { has: page.getByRole('heading', { name: heading }) }).evaluate((panel) => {
    const { top, bottom } = panel.getBoundingClientRect();
    return { top: top + scrollY, bottom: bottom + scrollY };
  });
}

async function draw(browser, { url, password }, { as, path, prepare, from, to, extraHeight = 0 }) {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 800 }, locale: 'en-US', timezoneId: 'UTC' });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(url + path);
  await submitSignIn(page, as, password);
  await waitUntilLoaded(page);
  await prepare?.(page);
  await waitUntilLoaded(page);
  const top = from ? (await edgesOf(page, from)).top - MARGIN : 0;
  const bottom = (await edgesOf(page, to)).bottom + MARGIN + extraHeight;
  // The window takes the picture's size, so that the whole menu is in it.
  await page.setViewportSize({ width: WIDTH, height: Math.round(bottom - top) });
  await page.evaluate((y) => scrollTo(0, y), top);
  await page.mouse.move(0, 0);
  await waitUntilLoaded(page);
  const png = await page.screenshot({ animations: 'disabled' });
  await page.close();
  return png;
}

async function greetingOf(demo) {
  const hasSpoken = () => demo.hasEnded() || /Password: \S+\n/.test(demo.output());
  for (const deadline = Date.now() + PATIENCE_MS; !hasSpoken() && Date.now() < deadline; ) await sleep(100);
  const [, url, password] = /listening on (\S+).*Password: (\S+)/s.exec(demo.output()) ?? [];
  if (!url) throw new Error(`The demo did not start.\n${demo.output()}`);
  return { url, password };
}

const demo = startChild(process.execPath, ['dist/adapters/cli/demo/main.js'], { env: { GATEHOUSE_PORT: '0' } });
let browser;
try {
  browser = await launchBrowser();
  const greeting = await greetingOf(demo);
  const drawn = new Map();
  for (const picture of PICTURES) drawn.set(picture.file, await draw(browser, greeting, picture));
  for (const [file, png] of drawn) writeFileSync(file, png);
  console.log(`Drew ${[...drawn.keys()].join(', ')}.`);
} finally {
  await Promise.all([browser?.close(), demo.stop()]);
}
