// What the owners of real sites make of the lines that the console prints. Each portal has its areas at /admin and /pub.
import type { BackEnds } from '../../support/back-ends.ts';

type Edit = (lines: string, backEnds: BackEnds) => string;

function replaced(lines: string, pattern: RegExp | string, text: string): string {
  const edited = lines.replace(pattern, (match) => text.replace('$&', match));
  if (edited === lines) throw new Error(`${pattern} is not in:\n${lines}`);
  return edited;
}

const toPhp = (lines: string, { php }: BackEnds) =>
  lines.replaceAll('127.0.0.1:3000', php).replace('port_value: 3000', `port_value: ${php.split(':')[1]}`);

/** The body is what follows the import, unless it places that itself. */
const caddy =
  (body: (backEnds: BackEnds) => string): Edit =>
  (lines, backEnds) => {
    const [guard] = /import gatehouse .*/.exec(lines);
    const text = body(backEnds);
    const site = text.includes('IMPORT') ? text.replaceAll('IMPORT', guard) : `${guard}\n${text}`;
    return replaced(lines, /import gatehouse .*\n.*/, `root * ${backEnds.root}\n${site}`);
  };

const nginx =
  (body: (backEnds: BackEnds & { proxy: string; fastcgi: string }) => string): Edit =>
  (lines, backEnds) => {
    const proxy = `proxy_pass http://${backEnds.php}; include snippets/gatehouse-proxy.conf;`;
    const fastcgi = `fastcgi_pass ${backEnds.fpm}; include /etc/nginx/fastcgi_params;
      fastcgi_param SCRIPT_FILENAME $document_root/index.php; include snippets/gatehouse-fastcgi.conf;`;
    return replaced(lines, /location \/ \{[^}]*\}/, `root ${backEnds.root};\n${body({ ...backEnds, proxy, fastcgi })}`);
  };

const traefik =
  (middleware: string, order = 'gatehouse, OWN'): Edit =>
  (lines, backEnds) => {
    const own = `${/"(.*)":/.exec(lines)[1]}-own`;
    const ordered = replaced(toPhp(lines, backEnds), '[gatehouse]', `[${order.replace('OWN', own)}]`);
    return `${ordered}  middlewares:\n    ${own}: { ${middleware} }\n`;
  };

const haproxy =
  (place: RegExp, text: string): Edit =>
  (lines, backEnds) =>
    replaced(toPhp(lines, backEnds), place, text.replace('HOST', /-i (\S+)/.exec(lines)[1]));

const envoy =
  (routes: string): Edit =>
  (lines, backEnds) =>
    replaced(
      toPhp(lines, backEnds),
      /routes: .*/,
      `routes: [${routes.replaceAll('TO', /cluster: "\S+"/.exec(lines)[0])}]`,
    );

const TRAEFIK_CHANGES = {
  'strip-prefix': 'stripPrefix: { prefixes: [/admin] }',
  'strip-prefix-regex': 'stripPrefixRegex: { regex: ["^/admin"] }',
  'add-prefix': 'addPrefix: { prefix: /app }',
  'replace-path': 'replacePath: { path: /index.php }',
  'replace-path-regex': 'replacePathRegex: { regex: "^/admin/(.*)", replacement: "/$1" }',
};

const traefikShapes = (suffix: string, order?: string): Record<string, Edit> =>
  Object.fromEntries(Object.entries(TRAEFIK_CHANGES).map(([name, it]) => [name + suffix, traefik(it, order)]));

const rewrittenFirst =
  (edit: Edit): Edit =>
  (lines, backEnds) =>
    replaced(edit(lines, backEnds), 'include snippets/gatehouse.conf;', 'rewrite ^ /index.php last; $&');

/** A portal must work in each of these. */
export const SHAPES: Record<string, Record<string, Edit>> = {
  Caddy: {
    plain: toPhp,
    'import-in-each-handle': caddy(
      ({ php }) => `handle_path /admin/* {\nIMPORT\nreverse_proxy ${php}\n}\nhandle {\nIMPORT\nreverse_proxy ${php}\n}`,
    ),
    handle: caddy(({ php }) => `handle_path /admin/* {\nreverse_proxy ${php}\n}\nhandle {\nreverse_proxy ${php}\n}`),
    route: caddy(({ php }) => `route /admin/* {\nreverse_proxy ${php}\n}\nreverse_proxy ${php}`),
    'import-in-route': caddy(({ php }) => `route {\nuri strip_prefix /admin\nIMPORT\nreverse_proxy ${php}\n}`),
    'strip-prefix': caddy(({ php }) => `uri strip_prefix /admin\nreverse_proxy ${php}`),
    rewrite: caddy(({ php }) => `rewrite * /pub{uri}\nreverse_proxy ${php}`),
    'try-files': caddy(({ fpm }) => `try_files {path} /index.php\nphp_fastcgi ${fpm}`),
    'handle-errors': caddy(({ php }) => `error 404\nhandle_errors {\nreverse_proxy ${php}\n}`),
    'try-files-error': caddy(({ php }) => `try_files {path} =404\nhandle_errors {\nreverse_proxy ${php}\n}`),
    'basicauth-error': caddy(({ php }) => `basicauth {\n}\nhandle_errors {\nreverse_proxy ${php}\n}`),
    'php-fastcgi': caddy(({ fpm }) => `php_fastcgi ${fpm}\nfile_server`),
  },
  nginx: {
    plain: toPhp,
    'strip-prefix': nginx(({ proxy }) => `location /admin/ { ${proxy.replace(';', '/;')} } location / { ${proxy} }`),
    'own-header': nginx(({ proxy }) => `location ^~ / { proxy_set_header X-Real-IP $remote_addr; ${proxy} }`),
    'location-rewrite': nginx(
      ({ proxy }) => `location /admin/ { rewrite ^/admin(.*) $1 last; } location / { ${proxy} }`,
    ),
    'server-rewrite': nginx(({ proxy }) => `rewrite ^(.*)$ /pub$1; location / { ${proxy} }`),
    'unless-a-file': nginx(
      ({ fastcgi }) => `if (!-f $request_filename) { rewrite ^ /index.php last; } location ~ \\.php$ { ${fastcgi} }`,
    ),
    'try-files': nginx(
      ({ fastcgi }) => `location / { try_files $uri /index.php$is_args$args; } location ~ \\.php$ { ${fastcgi} }`,
    ),
    'named-fall-back': nginx(({ proxy }) => `location / { try_files $uri @app; } location @app { ${proxy} }`),
    'error-pages': nginx(
      ({ proxy }) => `proxy_intercept_errors on; error_page 500 502 503 = /page.html;
        location = /page.html { auth_request off; } location / { ${proxy} }`,
    ),
    'any-header-name': nginx(
      ({ fastcgi }) => `underscores_in_headers on; ignore_invalid_headers off; location / { ${fastcgi} }`,
    ),
    uwsgi: nginx(
      ({ uwsgi }) =>
        `location / { uwsgi_pass ${uwsgi}; include /etc/nginx/uwsgi_params; include snippets/gatehouse-uwsgi.conf; }`,
    ),
  },
  Traefik: { plain: toPhp, ...traefikShapes('') },
  HAProxy: {
    plain: toPhp,
    'frontend-set-path': haproxy(/ {2}use_backend/, '  http-request set-path /pub%[path] if { hdr(host) HOST }\n$&'),
    'frontend-replace-path': haproxy(
      / {2}use_backend/,
      '  http-request replace-path ^/admin(.*) \\1 if { hdr(host) HOST }\n$&',
    ),
    'backend-replace-path': haproxy(/ {2}server/, '  http-request replace-path ^/admin(.*) \\1\n$&'),
    fastcgi: (lines, { fpm, root }) =>
      replaced(
        lines,
        /server portal .*/,
        `http-request set-path /index.php\n  use-fcgi-app php\n  server portal ${fpm} proto fcgi
fcgi-app php\n  docroot ${root}\n  pass-header Authorization\n  set-param REMOTE_USER %[req.fhdr(remote-user)]`,
      ),
  },
  Envoy: {
    plain: toPhp,
    'prefix-rewrite': envoy(
      '{ match: { prefix: /admin/ }, route: { TO, prefix_rewrite: / } }, { match: { prefix: / }, route: { TO } }',
    ),
    'regex-rewrite': envoy(
      '{ match: { prefix: / }, route: { TO, regex_rewrite: { pattern: { regex: "^.*$" }, substitution: /pub } } }',
    ),
  },
};

/** The lines are in an order that hides the visitor's path. */
export const OUT_OF_ORDER: Record<string, Record<string, Edit>> = {
  Traefik: traefikShapes('-first', 'OWN, gatehouse'),
  nginx: {
    'proxy-rewrite-first': rewrittenFirst(toPhp),
    'fastcgi-rewrite-first': rewrittenFirst(SHAPES.nginx['try-files']),
    'uwsgi-rewrite-first': rewrittenFirst(SHAPES.nginx.uwsgi),
  },
};

/** Each has a test of its own. */
export const SPECIAL: Record<string, Record<string, Edit>> = {
  nginx: {
    'file-first': (lines, backEnds) =>
      replaced(nginx(() => '')(lines, backEnds), 'include snippets/gatehouse.conf;', 'rewrite ^ /page.html; $&'),
  },
  HAProxy: { impatient: haproxy(/ {2}server/, '  timeout server 2s\n$&') },
};

/** A location lacks the snippet for its kind. */
export const SNIPPET_FORGOTTEN: Record<string, Record<string, Edit>> = {
  nginx: {
    'bare-proxy': nginx(
      ({ php }) => `location / { proxy_pass http://${php}; proxy_set_header X-Real-IP $remote_addr; }`,
    ),
    'bare-fastcgi': nginx(({ fastcgi }) => `location / { ${fastcgi.replace(/include snippets.*/, '')} }`),
    'bare-uwsgi': nginx(({ uwsgi }) => `location / { uwsgi_pass ${uwsgi}; include /etc/nginx/uwsgi_params; }`),
  },
};
