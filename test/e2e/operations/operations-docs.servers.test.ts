import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { request } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parse } from 'dotenv';
import { BALANCER } from '../../support/balancer.ts';
import { serveCli } from '../../support/cli.ts';
import { codeBlocks } from '../../support/docs.ts';
import { findProgram, freePort, startServer, tempFolder } from '../../support/processes.ts';
import { nginxAround } from '../../support/proxies.ts';

const PAGE = 'docs/guides/production.md';
const HOST = 'portal.example.com';

test("the operations page's nginx gives TLS, a path prefix, the visitor's address and a request id", async () => {
  const [port, folder] = [await freePort(), await tempFolder()];
  const [cert, key, config] = ['pem', 'key', 'conf'].map((ending) => join(folder.path, `example.com.${ending}`));
  const subject = ['-subj', `/CN=${HOST}`, '-addext', `subjectAltName=DNS:${HOST}`];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'pipe',
  });
  const settings = codeBlocks(PAGE, 'sh').find((block) => block.includes('GATEHOUSE_PUBLIC_URL'));
  const balanced = codeBlocks(PAGE, 'sh').find((block) => block.includes('10.0.0.5'));
  const env = parse(settings.replace(HOST, `${HOST}:${port}`) + balanced.replace('10.0.0.5', BALANCER));
  const server = await serveCli({ cwd: folder.path, env });
  const example = codeBlocks(PAGE, 'nginx')[0]
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replaceAll('/etc/ssl', folder.path)
    .replace('http://127.0.0.1:8070', server.url);
  await writeFile(config, nginxAround(example));
  const nginx = await startServer(findProgram('nginx'), ['-p', folder.path, '-c', config], port);
  const ca = await readFile(cert);
  const send = async (path, headers = {}, body?, localAddress = '127.0.0.2') => {
    const target = { host: '127.0.0.1', localAddress, port, servername: HOST, ca, path, agent: false };
    const own = { host: `${HOST}:${port}`, origin: `https://${HOST}:${port}`, 'x-forwarded-for': '192.0.2.1' };
    const sending = request({ ...target, method: body ? 'POST' : 'GET', headers: { ...own, ...headers } });
    const [response] = await once(sending.end(body), 'response');
    return { headers: response.headers, body: await text(response) };
  };
  try {
    expect((await send('/gate/user')).headers.location).toBe('/gate/signin');

    const form = `username=apollo&password=${server.printedPassword}`;
    const { headers } = await send('/gate/signin', { 'content-type': 'application/x-www-form-urlencoded' }, form);
    expect(headers).toMatchObject({
      location: '/gate/',
      'set-cookie': [expect.stringMatching(/^SESSION=.*; Path=\/gate; HttpOnly; Secure; SameSite=Lax$/)],
      'x-request-id': expect.stringMatching(/^[\da-f]{32}$/),
    });

    await send('/gate/signin', { 'content-type': 'application/x-www-form-urlencoded' }, form, BALANCER);

    const [cookie] = headers['set-cookie'][0].split(';');
    const query = JSON.stringify({ query: '{ sessions { items { address } } }' });
    const { body } = await send('/gate/graphql', { cookie, 'content-type': 'application/json' }, query);
    const addresses = JSON.parse(body).data.sessions.items.map(({ address }) => address);
    expect(addresses.sort()).toEqual(['127.0.0.2', '192.0.2.1']);
  } finally {
    await nginx.stop();
    await server.stop();
    await folder.remove();
  }
});
