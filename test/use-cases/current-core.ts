import { openAccessCore } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { forThisTest } from '../support/for-this-test.ts';

/** The core that the current test has opened. */
export let core: any;

export async function openCoreForTest(settings = {}) {
  core = forThisTest(await openAccessCore(settings));
}

/** With the usual password, unless `more` has another. */
export const signIn = (username, more = {}, address?) =>
  core.visitor({ address }).signIn({ username, password: PASSWORD, replaces: [], ...more });

export const whoIs = async (actor) => (await actor.getMe())?.userId ?? null;
