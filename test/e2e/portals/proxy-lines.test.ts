import { PORTAL_LINES, PROXIES } from '../../../adapters/console/pages/portals/proxy-lines.ts';
import { codeBlocks } from '../../support/docs.ts';
import { LANGUAGES, pageOf } from './proxies.ts';

test.each(PROXIES)("the page for %s shows the console's lines for a portal", (proxy) => {
  const wiki = { name: 'wiki', url: 'https://wiki.example.com', upstream: '127.0.0.1:3000' };
  expect(codeBlocks(pageOf(proxy), LANGUAGES[proxy]).at(-1)).toBe(PORTAL_LINES[proxy](wiki));
});

test("the README shows the same lines as Caddy's page", () => {
  expect(codeBlocks('README.md', 'caddyfile')).toEqual(codeBlocks(pageOf('Caddy'), 'caddyfile').slice(-1));
});
