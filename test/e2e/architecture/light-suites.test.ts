import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { REPO_ROOT } from '../../support/processes.ts';
import { loadedBy } from './imports.ts';

const HEAVY_ADAPTER = /^adapters\/(cli|graphql|http|sources|transfer|provider\/library|stores\/(mongodb|sqlite))\//;
const HEAVY_PACKAGE = /^(fastify|graphql|jose|ldapts|mongodb|nodemailer|oidc-provider|openid-client|undici|zod)\b/;

const heavyImportsOf = (files) =>
  [...loadedBy(files)]
    .filter(([target]) => HEAVY_ADAPTER.test(target) || HEAVY_PACKAGE.test(target))
    .map(([target, file]) => `${file} > ${target}`);

test('what a server loads is seen, however far down', () => {
  expect(heavyImportsOf(['test/support/gatehouse.ts'])).toContainEqual(expect.stringMatching(/^adapters.* > fastify$/));
});

test('the suites of the use cases import no transport, database or outside source', () => {
  const suites = readdirSync(join(REPO_ROOT, 'test/use-cases'))
    .filter((name) => /(?<!\.servers)\.test\.ts$/.test(name))
    .map((name) => `test/use-cases/${name}`);
  expect(heavyImportsOf(['test/support/core.ts', ...suites])).toEqual([]);
});

test('no earlier suite has left an AsyncLocalStorage on, which would weigh on every promise', () => {
  const stores = Object.getOwnPropertySymbols(Promise.resolve()).filter((it) => it.description === 'kResourceStore');
  // Jest's own, for this suite.
  expect(stores.length).toBeLessThanOrEqual(1);
});
