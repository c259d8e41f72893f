// One Caddy with a site for each mistake, all on the snippet of 0.2.0.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startLocalServer } from '../../../support/local-server.ts';
import { findProgram, freePort, startServer } from '../../../support/processes.ts';
import { ADMIN, lineWith, PUBLIC_MAIN, startScene } from './scene.ts';

const GUARDED = 'import gatehouse HOST\nreverse_proxy PORTAL';
const block = (start, lines = GUARDED) => `${start} {\n${lines}\n}\n`;
const STRIPPED = block('handle_path /admin/*') + block('handle');

const SITES = {
  right: {
    lines: GUARDED,
    areas: [ADMIN, { name: 'docs', paths: ['/文档/a b', "/x[1]'s|@+"] }, { name: 'rest', paths: ['/'] }],
  },
  stripped: { lines: STRIPPED },
  'stripped-public': { lines: STRIPPED, areas: [PUBLIC_MAIN, ADMIN] },
  'public-stripped': { lines: STRIPPED, areas: [{ ...ADMIN, public: true }] },
  fallback: { lines: `root * FOLDER\ntry_files {path} /Caddyfile\n${GUARDED}` },
  prefix: { lines: `redir /tools /tools/\n${block('handle_path /tools/*')}`, prefix: '/tools', areas: [] },
  shared: { lines: block('handle_path /tools/*') + block('handle'), areas: [{ name: 'old', paths: ['/tools/old'] }] },
  bare: { lines: 'reverse_proxy PORTAL' },
  forgotten: { lines: `import gatehouse HOST\n${block('handle /admin/*', 'reverse_proxy PORTAL')}` },
  'no-hand-over': { lines: block('handle /.gatehouse/*', 'respond 404') + block('handle') },
  copied: { lines: GUARDED.replace('HOST', 'right.localhost:PORT'), areas: [] },
  misspelt: { lines: GUARDED.replace('HOST', 'wikki.localhost'), areas: [] },
  permission: { lines: `${block('forward_auth GATEHOUSE', 'uri /auth/forward')}reverse_proxy PORTAL` },
  start: { lines: `redir / /app/\n${GUARDED}` },
  front: { lines: GUARDED, areas: [PUBLIC_MAIN, ADMIN, { name: 'hr', paths: ['/hr'] }] },
  'front-listed': { lines: GUARDED, areas: [PUBLIC_MAIN, { name: 'admin', paths: ['/admin', '/index.php/admin'] }] },
};

let [scene, portal, caddy, port]: any[] = [];
const urlOf = (name) => `http://${name}.localhost:${port}`;
const doctor = (name) => scene.doctor(['--portal', name]);

beforeAll(async () => {
  port = await freePort();
  scene = await startScene({ publicUrl: `${urlOf('sso')}/auth`, returnHosts: 'permission.localhost' });
  portal = await startLocalServer(({ url }, response) =>
    response.writeHead(/^(\/index\.php)?\/(admin|$)/.test(url) ? 200 : 404).end(),
  );
  const [gatehouseHost, portalHost] = [scene.gatehouse.url, portal.url].map((url) => new URL(url).host);
  const snippet = readFileSync(new URL('snippet-0.2.0.caddyfile', import.meta.url), 'utf8');
  let config = `{\nadmin off\nauto_https off\n}\n${snippet.replace('127.0.0.1:8070', gatehouseHost)}`;
  for (const [name, { lines, prefix = '', areas = [ADMIN] }] of Object.entries<any>(SITES)) {
    await scene.savePortal({ name, url: urlOf(name) + prefix, areas });
    const host = new URL(urlOf(name)).host;
    const values = { HOST: host, PORT: port, PORTAL: portalHost, GATEHOUSE: gatehouseHost, FOLDER: scene.folder };
    config += block(urlOf(name), `bind 127.0.0.1\n${lines.replace(/\b[A-Z]{4,}\b/g, (word) => values[word])}`);
  }
  await scene.savePortal({ name: 'tools', url: `${urlOf('shared')}/tools` });
  const file = join(scene.folder, 'Caddyfile');
  writeFileSync(file, config);
  caddy = await startServer(findProgram('caddy'), ['run', '--config', file], port, { env: { HOME: scene.folder } });
});
afterAll(async () => {
  await caddy?.stop();
  await portal?.close();
  await scene?.close();
});

test.each(['right', 'front-listed'])('the site %s passes', async (name) => {
  expect(await doctor(name)).toMatchObject({ code: 0, faults: [], stderr: '' });
});

test.each([
  [
    'handle_path has Gatehouse asked about the stripped path',
    'stripped',
    [
      [
        'FAIL portal: area "admin": Gatehouse was asked about another path',
        '/admin/gatehouse-doctor it was http://stripped.localhost:',
        '/gatehouse-doctor, which is in the area "main". The proxy must ask',
      ],
    ],
  ],
  [
    'the stripped path is public',
    'stripped-public',
    [
      ['FAIL portal: area "admin": It is not guarded', 'a rewritten path that is public'],
      ['FAIL portal: area "admin": It has a second path'],
    ],
  ],
  ['a public area is stripped to a guarded path', 'public-stripped', [['FAIL portal: area "admin"', 'another path']]],
  [
    'try_files has it asked about the fallback',
    'fallback',
    [
      ['FAIL portal: area "main"', 'another path', '/Caddyfile'],
      ['FAIL portal: area "admin"', 'another path', '/Caddyfile', 'The same goes for /admin/gatehouse-doctor.'],
      ['FAIL portal: hand-over', 'another path'],
    ],
  ],
  [
    "the portal's prefix is stripped",
    'prefix',
    [
      ['FAIL portal: area "main"', 'another address', 'where it knows no portal'],
      ['FAIL portal: hand-over', 'another address'],
    ],
  ],
  [
    'the prefix is stripped on a host that is shared',
    'tools',
    [
      ['FAIL portal: area "main"', 'belongs to the portal "shared"'],
      ['FAIL portal: hand-over', 'belongs to the portal "shared"'],
    ],
  ],
  [
    'a site has no guard',
    'bare',
    [
      ['FAIL portal: area "main": It is not guarded', 'with 200', 'Have the proxy ask Gatehouse'],
      ['FAIL portal: area "admin": It is not guarded', '/admin answers a stranger with 200'],
      ['FAIL portal: hand-over: Nobody can sign in'],
    ],
  ],
  [
    'a handle block runs before the guard',
    'forgotten',
    [['FAIL portal: area "admin": It is not guarded', '/admin/gatehouse-doctor answers a stranger with 200']],
  ],
  ['/.gatehouse/ is not passed on', 'no-hand-over', [['FAIL portal: hand-over', 'with 404', 'below /.gatehouse/']]],
  [
    "a site names another portal's host",
    'copied',
    [
      ['FAIL portal: area "main"', 'another host', 'the portal "right"', 'must name the host copied.localhost'],
      ['FAIL portal: hand-over', 'another host'],
    ],
  ],
  [
    "a site names no portal's host",
    'misspelt',
    [
      ['FAIL portal: area "main"', '"wikki.localhost"', 'must name the host misspelt.localhost'],
      ['FAIL portal: hand-over', '"wikki.localhost"'],
    ],
  ],
  ['a site asks the route that knows no areas', 'permission', [['FAIL portal: hand-over', '/auth/forward']]],
  [
    'a front controller serves a guarded page in a public area',
    'front',
    [['FAIL portal: area "admin": It has a second path', '/index.php/admin', 'Add that path to the area']],
  ],
])('it fails when %s', async (_, name, faults) => {
  expect(await doctor(name)).toMatchObject({ code: 1, faults: faults.map((parts) => lineWith(...parts)) });
});

test.each([
  ['the proxy redirects the start address', 'start', ['warn portal: area "main"', 'a redirect to', '/app/']],
  ["an area lies below another portal's address", 'shared', ['warn portal: area "old"', 'the portal "tools"']],
])('it only warns when %s', async (_, name, parts) => {
  expect(await doctor(name)).toMatchObject({ code: 0, faults: [lineWith(...parts)] });
});
