// The examples of forward-auth.md, in sites that rewrite paths and run PHP.
import { type BackEnds, startBackEnds } from '../../support/back-ends.ts';
import { DISGUISED_FORGERIES, PLAIN_FORGERIES, viewOf } from '../../support/forgeries.ts';
import { startGuardedPortal } from '../../support/proxies.ts';
import { atEnd } from '../../support/running.ts';

const PREFLIGHT = { 'access-control-request-method': 'PUT' };
const PORTAL = { caddy: 'reverse_proxy 127.0.0.1:3000', nginx: /location \/ \{\s*proxy_pass \S+:3000;[^}]*\}/ };

const proxied = ({ php }) => `proxy_pass http://${php}; include snippets/gatehouse-proxy.conf;`;
const fastcgi = ({ fpm, root }) => `fastcgi_pass ${fpm}; include /etc/nginx/fastcgi_params;
  fastcgi_param SCRIPT_FILENAME ${root}/index.php; include snippets/gatehouse-fastcgi.conf;`;

const SHAPES: [proxy: string, shape: string, portal: (backEnds: BackEnds) => string][] = [
  ['caddy', 'handle_path', ({ php }) => `handle_path /admin/* {\nreverse_proxy ${php}\n}\nreverse_proxy ${php}`],
  ['caddy', 'try_files', ({ fpm, root }) => `root * ${root}\ntry_files {path} /index.php\nphp_fastcgi ${fpm}`],
  ['caddy', 'handle_errors', ({ php }) => `try_files {path} =404\nhandle_errors {\nreverse_proxy ${php}\n}`],
  ['nginx', 'a rewrite in the server block', (it) => `rewrite ^(.*)$ /app$1; location / { ${proxied(it)} }`],
  [
    'nginx',
    'a rewrite in a location, and its own header',
    (it) => `location /admin/ { rewrite ^/admin(.*) $1 last; } location / { proxy_set_header A b; ${proxied(it)} }`,
  ],
  ['nginx', 'try_files', (it) => `location / { try_files $uri /index.php; } location ~ \\.php$ { ${fastcgi(it)} }`],
];

let backEnds: BackEnds;
beforeAll(async () => {
  backEnds = await startBackEnds();
});
afterAll(() => backEnds?.stop());

async function open(proxy: string, edit: (lines: string) => string) {
  const site = await startGuardedPortal(proxy, { edit });
  atEnd(site.stop);
  const cookieOf = (client) => ({ cookie: `GATEHOUSE_SESSION=${client.cookies.get('GATEHOUSE_SESSION')}` });
  return {
    asAnn: cookieOf(await site.gatehouse.newUser('ann')),
    asAdmin: cookieOf(await site.gatehouse.admin()),
    view: async (path, headers = {}, method = 'GET') => viewOf(await site.send(site.wiki + path, { headers, method })),
  };
}

test.each(SHAPES)("behind %s with %s, the visitor's path counts and their headers do not", async (proxy, _, portal) => {
  const { asAnn, asAdmin, view } = await open(proxy, (lines) => lines.replace(PORTAL[proxy], () => portal(backEnds)));
  expect([await view('/users'), await view('/admin/users', asAdmin)]).toEqual([
    { status: 401 },
    { user: 'apollo', leaks: [] },
  ]);
  for (const path of ['/admin/users', '//admin/users', '/%61dmin/users', '/admin/../users', '/x/%2e%2e/admin/users']) {
    expect([path, await view(path, asAnn)]).toEqual([path, { status: 403 }]);
  }
  for (const headers of [...PLAIN_FORGERIES, ...DISGUISED_FORGERIES]) {
    const seen = await view('/users', { ...asAnn, ...headers });
    const isRefused = seen.status && DISGUISED_FORGERIES.includes(headers as any);
    expect([headers, seen]).toEqual([headers, isRefused ? { status: 403 } : { user: 'ann', leaks: [] }]);
    const preflight = await view('/users', { ...PREFLIGHT, ...headers }, 'OPTIONS');
    expect([headers, preflight]).toEqual([
      headers,
      preflight.status ? { status: preflight.status } : { user: '', leaks: [] },
    ]);
  }
});

test.each([
  ['nginx', (lines) => lines.replace(/if \(\$is_preflight.*/, '').replace('| )/admin', '| )/(admin|index\\.php)')],
  [
    'caddy',
    (lines) => lines.replace(/not \{[^}]*\}/, 'expression true == true').replace('*/admin', '*/(admin|index\\.php)'),
  ],
])('behind %s, the changes that the page describes guard preflights and a front controller', async (proxy, edit) => {
  const { asAnn, view } = await open(proxy, edit);
  expect([await view('/', PREFLIGHT, 'OPTIONS'), await view('/index.php/admin', asAnn)]).toEqual([
    { status: 401 },
    { status: 403 },
  ]);
  expect(await view('/', asAnn)).toHaveProperty('leaks', []);
});
