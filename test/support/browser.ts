import { chromium } from 'playwright-core';
import { findProgram } from './processes.ts';

function findChromium() {
  const found = process.env.TEST_CHROMIUM ?? findProgram('chromium') ?? findProgram('chromium-browser');
  if (!found) throw new Error('Chromium is missing. Run .ci/install-servers, or set TEST_CHROMIUM.');
  return found;
}

export function launchBrowser(args = []) {
  const quiet = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath: findChromium(), args: [...quiet, ...args] });
}

/** Fills in the sign-in form that the page shows, and waits for what follows. */
export async function submitSignIn(page, username, password) {
  await page.fill('#username', username);
  await page.fill('#password', password);
  await Promise.all([page.waitForNavigation(), page.press('#password', 'Enter')]);
}
