// The lines that docs/integrations has for each proxy. A test keeps the two alike, and runs them on the real servers.

export const PROXIES = ['Caddy', 'nginx', 'Traefik', 'HAProxy', 'Envoy'] as const;

export type ProxyName = (typeof PROXIES)[number];

export interface Guarded {
  readonly name: string;
  readonly url: string;
  /** The host and port at which the proxy reaches the portal's own server. */
  readonly upstream: string;
}

/** Empty for none. It must be matched by whole segments, as Gatehouse does: `/tools` is not the start of `/toolshed`. */
const prefixOf = (url: string): string => new URL(url).pathname.replace(/\/$/, '');

function nginx({ url, upstream }: Guarded): string {
  const { protocol, hostname, port } = new URL(url);
  const listen =
    protocol === 'https:'
      ? `listen ${port || 443} ssl;
  ssl_certificate /etc/ssl/${hostname}.pem;
  ssl_certificate_key /etc/ssl/${hostname}.key;`
      : `listen ${port || 80};`;
  return `server {
  server_name ${hostname};
  ${listen}

  # Keep this above any rewrite, if or return line.
  include snippets/gatehouse.conf;
  location ${prefixOf(url)}/ {
    proxy_pass http://${upstream};
    include snippets/gatehouse-proxy.conf;
  }
}
`;
}

function caddy({ name, url, upstream }: Guarded): string {
  const [{ origin, host }, prefix] = [new URL(url), prefixOf(url)];
  return `${origin} {
	import gatehouse ${host}
	${prefix ? `@${name} path ${prefix} ${prefix}/*\n\treverse_proxy @${name}` : 'reverse_proxy'} ${upstream}
}
`;
}

function traefik({ name, url, upstream }: Guarded): string {
  const [{ protocol, host, hostname }, prefix] = [new URL(url), prefixOf(url)];
  const below = prefix && ` && (Path(\`${prefix}\`) || PathPrefix(\`${prefix}/\`))`;
  return `http:
  routers:
    "${name}":
      rule: Host(\`${hostname}\`) && Header(\`X-Forwarded-Host\`, \`${host}\`)${below}
      middlewares: [gatehouse]
      service: "${name}"${protocol === 'https:' ? '\n      tls: {}' : ''}
  services:
    "${name}":
      loadBalancer: { servers: [{ url: "http://${upstream}" }] }
`;
}

function haproxy({ name, url, upstream }: Guarded): string {
  const [{ host }, prefix] = [new URL(url), prefixOf(url)];
  return `  use_backend ${name} if { req.fhdr(host) -i ${host} }${prefix && ` { path,concat(/) -m beg ${prefix}/ }`}

backend ${name} from guarded
  server portal ${upstream}
`;
}

function envoy({ name, url, upstream }: Guarded): string {
  const [{ host }, prefix] = [new URL(url), prefixOf(url)];
  const colon = upstream.lastIndexOf(':');
  return `# Under virtual_hosts:
- name: "${name}"
  domains: ["${host}"]
  routes: [{ match: { ${prefix ? `path_separated_prefix: "${prefix}"` : 'prefix: "/"'} }, route: { cluster: "${name}" } }]
# Under clusters:
- name: "${name}"
  type: STRICT_DNS
  load_assignment:
    cluster_name: "${name}"
    endpoints: [{ lb_endpoints: [{ endpoint: { address: { socket_address: { address: ${upstream.slice(0, colon)}, port_value: ${upstream.slice(colon + 1)} } } } }] }]
`;
}

/** What each portal adds to the lines that all of them share. */
export const PORTAL_LINES: Readonly<Record<ProxyName, (portal: Guarded) => string>> = {
  Caddy: caddy,
  nginx,
  Traefik: traefik,
  HAProxy: haproxy,
  Envoy: envoy,
};
