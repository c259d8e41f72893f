// Hosts that are not behind a proxy, and what the command itself is given.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Stranger } from '../../../../adapters/cli/portal-doctor/stranger.ts';
import { makeCertificates } from '../../../support/certificates.ts';
import { answering, startLocalServer } from '../../../support/local-server.ts';
import { freePort } from '../../../support/processes.ts';
import { atEnd } from '../../../support/running.ts';
import { ADMIN, lineWith, PUBLIC_MAIN, startScene } from './scene.ts';

const SSO = 'https://sso.corp.test';

let scene;
let count = 0;
beforeAll(async () => {
  scene = await startScene({ publicUrl: SSO });
});
afterAll(() => scene.close());

async function ownHost(handle, tls?) {
  const requests = [];
  const host = await startLocalServer((request, response) => {
    requests.push(request);
    handle(request, response);
  }, tls);
  atEnd(host.close);
  return { url: host.url, requests };
}

async function doctorAt(url, terms = {}, args = [], env = {}) {
  const name = `portal-${++count}`;
  await scene.savePortal({ name, url: `${url}/${name}`, areas: [ADMIN], ...terms });
  return scene.doctor(['--portal', name, ...args], env);
}

test.each([
  ['401', answering(401, '', { 'www-authenticate': 'Basic' })],
  ['403', answering(403, '{"code":"FORBIDDEN","message":"No."}')],
  ['404', answering(404)],
  ['a redirect to http://127.0.0.1', answering(302, '', { location: '/login?state=secret' })],
  ['200', answering(200, '', { location: `${SSO}/signin` })],
  ['200', (_, response) => response.write('A page that never ends')],
])("a portal's own answer of %s is no guard", async (answer, handle) => {
  const { code, lines } = await doctorAt((await ownHost(handle)).url);
  expect(lines).toContainEqual(lineWith('FAIL portal: area "admin": It is not guarded', `with ${answer}`));
  expect([code, lines.join().includes('secret')]).toEqual([1, false]);
});

test("another host's sign-in page is not opened, and not taken for Gatehouse's", async () => {
  const other = await ownHost(answering(200));
  const host = await ownHost(({ url }, response) =>
    response.writeHead(302, { location: `${other.url}/signin?rd=${encodeURIComponent(host.url + url)}` }).end(),
  );
  const { code, lines } = await doctorAt(host.url);
  expect(lines).toContainEqual(lineWith('FAIL portal: area "admin"', `Gatehouse is at ${SSO}`, 'GATEHOUSE_PUBLIC_URL'));
  expect([code, other.requests]).toEqual([1, []]);
});

test('an error is no verdict, in a public area either', async () => {
  const { code, lines } = await doctorAt((await ownHost(answering(502))).url, { areas: [PUBLIC_MAIN] });
  expect([code, lines[0]]).toEqual([1, lineWith('FAIL portal: area "main": It could not be tried', 'answers 502')]);
});

test('a client of OpenID Connect with no proxy gets one warning', async () => {
  const { url } = await ownHost(answering(302, '', { location: `${SSO}/oidc/authorize?client_id=a` }));
  expect(await doctorAt(url, { redirectUris: [`${url}/back`] })).toMatchObject({
    code: 0,
    lines: [lineWith('warn portal: proxy:', 'not guarded', 'OpenID Connect alone')],
  });
});

test('a portal that answers every address may or may not have a second path', async () => {
  const { lines } = await doctorAt((await ownHost(answering(200))).url, { areas: [PUBLIC_MAIN, ADMIN] });
  expect(lines).toContainEqual(lineWith('warn portal: area "admin"', '/index.php/admin', 'If that is one of'));
});

test('with no public URL Gatehouse is at its own port, and a host that gets its cookie needs no hand-over', async () => {
  const { port } = new URL(scene.gatehouse.url);
  const host = await ownHost(({ url }, response) => {
    const location = `${scene.gatehouse.url}/signin?rd=${encodeURIComponent(origin + url)}`;
    response.writeHead(url.includes('/.gatehouse/') ? 404 : 302, { location }).end();
  });
  const origin = host.url.replace('127.0.0.1', 'localhost');
  const env = { GATEHOUSE_PUBLIC_URL: '', GATEHOUSE_PORT: port };
  expect((await doctorAt(origin, {}, [], env)).faults).toEqual([lineWith('FAIL portal: hand-over')]);
  const sharing = await doctorAt(origin, {}, [], { ...env, GATEHOUSE_RETURN_HOSTS: 'localhost' });
  expect(sharing).toMatchObject({ code: 0, faults: [] });
});

test('the largest portal has each path opened, with no credentials, and each area told in one line', async () => {
  const host = await ownHost(answering(200, '', { 'set-cookie': 'a=b' }));
  const areas = Array.from({ length: 40 }, (_, i) => ({
    name: `a${i}`,
    paths: [...'vwxyz'].map((it) => `/${it}${i}`),
  }));
  const { lines } = await doctorAt(host.url, { areas });
  const paths = ['', '/', '/gatehouse-doctor', '/.gatehouse/start'].concat(
    areas.flatMap((area) => area.paths.flatMap((path) => [path, `${path}/gatehouse-doctor`])),
  );
  expect(host.requests.map(({ method, url }) => `${method} ${url}`).sort()).toEqual(
    paths.map((path) => `GET /portal-${count}${path}`).sort(),
  );
  expect(host.requests.filter(({ headers }) => headers.cookie || headers.authorization)).toEqual([]);
  expect(lines.filter((line) => line.includes('area "a7"'))).toEqual([lineWith('FAIL', 'and 6 more.')]);
});

test('a host that can not be reached is told once', async () => {
  expect(await doctorAt(`http://127.0.0.1:${await freePort()}`)).toMatchObject({
    code: 1,
    lines: [lineWith('FAIL portal: Nothing was tried', 'refuses the connection', '--connect')],
  });
});

test("a private CA must be named, and the certificate must be for the portal's own host", async () => {
  await makeCertificates(scene.folder);
  const [key, cert] = ['server.key', 'server.pem'].map((name) => readFileSync(join(scene.folder, name)));
  const { url } = await ownHost(answering(200), { key, cert });
  const trusting = { NODE_EXTRA_CA_CERTS: join(scene.folder, 'ca.pem') };
  expect((await doctorAt(url)).lines).toEqual([lineWith('not trusted', 'NODE_EXTRA_CA_CERTS')]);
  expect((await doctorAt(url, {}, [], trusting)).lines[0]).toEqual(lineWith('answers a stranger with 200'));
  const renamed = await doctorAt('https://wiki.localhost', {}, ['--connect', new URL(url).host], trusting);
  expect(renamed.lines).toEqual([lineWith('https://wiki.localhost has a certificate for another name')]);
});

test('a silent host is given up, and nothing is opened once the time is over', async () => {
  const url = new URL((await ownHost(() => {})).url);
  const stranger = new Stranger({ answerMs: 50, totalMs: 20 });
  await expect(stranger.open(url, 'browser')).rejects.toThrow('does not answer within 0.05s');
  await expect(stranger.open(url, 'browser')).rejects.toThrow('was not opened');
});

test.each([
  [['--portal', 'nope'], 'There is no portal "nope" in sqlite:'],
  [['--portal', ''], 'There is no portal ""'],
  [['--portal', 'a', '--connect', 'http://127.0.0.1'], '--connect takes a host'],
  [['--connect', '127.0.0.1'], '--connect goes with --portal'],
  [['ann', '--portal', 'a'], 'not both'],
  [['--portal', 'a', '--store', 'sqlite:other.db'], 'other.db does not exist'],
])('%j is refused', async (args, message) => {
  const { code, lines, stderr } = await scene.doctor(args);
  expect(lines.join() + stderr).toContain(message);
  expect([code, existsSync(join(scene.folder, 'other.db'))]).toEqual([1, false]);
});
