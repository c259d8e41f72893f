// Runs the examples of docs/integrations/forward-auth.md on loopback. Only host names, ports and TLS are changed.
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { codeBlocks } from './docs.ts';
import { startEchoPortal } from './echo-portal.ts';
import { startGatehouse } from './gatehouse.ts';
import { findProgram, freePort, startServer, tempFolder } from './processes.ts';

const DOMAIN = 'corp.localhost';
/** Not 127.0.0.1, which is the trusted proxy's own address. */
export const VISITOR = '127.0.0.2';

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** The files that the page for nginx puts in snippets/, by their paths below /etc/nginx. */
export const nginxSnippets = (): Record<string, string> =>
  Object.fromEntries(
    codeBlocks('docs/integrations/nginx.md', 'nginx').flatMap((block) => {
      const path = /^# \/etc\/nginx\/(snippets\/\S+)/.exec(block)?.[1];
      return path ? [[path, block]] : [];
    }),
  );

/** A whole configuration that keeps nginx in the foreground and inside its own folder. */
export const nginxAround = (servers) => `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
  http {
    access_log off;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
    ${servers}
  }`;

/** Adds to the global options, so that Caddy opens no admin port and fetches no certificate. */
export const caddyOffline = (lines: string): string => lines.replace(/^\{$/m, '{\nadmin off\nauto_https off');

const PROXIES = {
  nginx: (folder, port, example) => ({
    args: (file) => ['-p', folder, '-c', file],
    config: nginxAround(
      example('nginx')
        .replaceAll('listen 443 ssl', `listen 127.0.0.1:${port}`)
        .replace(/^ *ssl_.*$/gm, ''),
    ),
  }),
  caddy: (_, port, example) => ({
    args: (file) => ['run', '--adapter', 'caddyfile', '--config', file],
    config: caddyOffline(example('caddyfile')).replace(/^(\w+\.\S+) \{$/gm, `http://$1:${port} {\nbind 127.0.0.1`),
  }),
};

function documentedSettings(port) {
  const lines = codeBlocks('docs/integrations/forward-auth.md', 'sh')[0]
    .replaceAll('example.com', DOMAIN)
    .matchAll(/^GATEHOUSE_(\w+)=(.*)$/gm);
  const camelCase = (name) => name.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  return Object.fromEntries(
    [...lines].map(([, name, value]) => [camelCase(name), value.replace(/^https:(.*)/, `http:$1:${port}`)]),
  );
}

/** One request to the port with no TLS, whatever the host name, with the address exactly as written. */
export async function send(port, url, { method = 'GET', headers = {}, body, from = VISITOR }: any = {}) {
  const [, host, path] = /^https?:\/\/([^/]+)(.*)$/.exec(url);
  const options = {
    host: '127.0.0.1',
    port,
    path,
    method,
    headers: { host, ...headers },
    maxHeaderSize: 65_536,
    localAddress: from,
    agent: false,
  };
  const [response] = await once(request(options).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** `edit` is what a site's owner makes of the example. */
export async function startGuardedPortal(proxyName, { edit = (lines: string) => lines, settings = {} } = {}) {
  const program = findProgram(proxyName);
  if (!program) throw new Error(`${proxyName} is missing. Run .ci/install-servers.`);
  const [port, folder, portal] = [await freePort(), await tempFolder(), await startEchoPortal()];
  const gatehouse = await startGatehouse({ ...documentedSettings(port), ...settings });
  const relayPort = await freePort();
  const example = (language) =>
    edit(codeBlocks('docs/integrations/forward-auth.md', language)[0])
      .replaceAll('example.com', DOMAIN)
      .replace(/:8069\b/g, `:${relayPort}`)
      .replaceAll('127.0.0.1:8070', new URL(gatehouse.url).host)
      .replaceAll(/127\.0\.0\.1:3000\b/g, `127.0.0.1:${portal.port}`);
  const { args, config } = PROXIES[proxyName](folder.path, port, example);
  const file = join(folder.path, 'config');
  writeFiles(folder.path, { config, ...nginxSnippets() });
  const stopTheRest = async () => {
    portal.close();
    await gatehouse.close();
    await folder.remove();
  };
  const env = { HOME: folder.path };
  const proxy = await startServer(program, args(file), port, { env }).catch(async (error) => {
    await stopTheRest();
    throw error;
  });
  return {
    gatehouse,
    sso: `http://sso.${DOMAIN}:${port}`,
    wiki: `http://wiki.${DOMAIN}:${port}`,
    send: (url, options?) => send(port, url, options),
    async stop() {
      await proxy.stop();
      await stopTheRest();
    },
  };
}
