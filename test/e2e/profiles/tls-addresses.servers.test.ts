// A client that starts TLS on an open socket, and names no host, has Node check the certificate against localhost.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { createSecureContext } from 'node:tls';
import { SmtpMailer } from '../../../adapters/notices/smtp-mailer.ts';
import { WebhookReceiver } from '../../../adapters/notices/webhook-receiver.ts';
import { Connection } from '../../../adapters/sources/ldap/connection.ts';
import { OutsideHttp } from '../../../adapters/sources/outside-http.ts';
import { answering, startLocalServer } from '../../support/local-server.ts';
import { atEnd } from '../../support/running.ts';
import { READER, READER_PASSWORD, startSlapd } from '../../support/slapd.ts';
import { newCertificate, SMTP_LOGIN, startSmtp } from '../../support/smtp-server.ts';

const [ADDRESS, LOCALHOST] = ['IP:127.0.0.1', 'DNS:localhost'];
const timeoutMs = 20_000;
const trusting = (...files: string[]) => createSecureContext({ ca: files.map((file) => readFileSync(file)) });

async function certified(name) {
  const [file, keyFile] = await newCertificate(name);
  return { file, tls: { cert: readFileSync(file), key: readFileSync(keyFile) } };
}

/** An HTTPS server, and the way to it through a proxy that speaks TLS, if that has a name. */
async function route(serverName, proxyName?) {
  const ofServer = await certified(serverName);
  const server = await startLocalServer(answering(200), ofServer.tls);
  atEnd(server.close);
  const url = new URL(server.url);
  if (!proxyName) return { url, timeoutMs, ca: trusting(ofServer.file), proxy: undefined };
  const ofProxy = await certified(proxyName);
  const proxy = createServer(ofProxy.tls).on('connect', (_, client) => {
    const upstream = connect(Number(url.port), '127.0.0.1');
    for (const socket of [client, upstream]) socket.on('error', () => {});
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(upstream).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => proxy.close());
  const address = new URL(`https://127.0.0.1:${(proxy.address() as any).port}`);
  return { url, timeoutMs, ca: trusting(ofServer.file, ofProxy.file), proxy: address };
}

async function provider(options) {
  const http = new OutsideHttp({ ...options, title: 'The provider' });
  await http
    .fetch(options.url)
    .catch(({ cause }) => Promise.reject(cause))
    .finally(() => http.close());
}

async function webhook(options) {
  const receiver = new WebhookReceiver({ ...options, key: Buffer.from('key') });
  await receiver.send({ id: '1', kind: 'user.created', at: 0 } as any).finally(() => receiver.close());
}

const ldap = (startTls) => async (name) => {
  const slapd = await startSlapd({ tls: true, certified: name });
  atEnd(slapd.stop);
  const serviceAccount = { dn: READER, password: READER_PASSWORD };
  const options = { urls: [], startTls, ca: trusting(slapd.caFile), serviceAccount, timeoutMs, pageSize: 10 };
  await Connection.use(startTls ? slapd.url : slapd.tlsUrl, options, async () => {});
};

const smtp = (mode, scheme) => async (name) => {
  const { port, caFile } = await startSmtp(mode, name);
  const url = new URL(`${scheme}://${SMTP_LOGIN}127.0.0.1:${port}`);
  await new SmtpMailer({ url, ca: trusting(caFile), from: { name: '', address: 'a@b.test' } } as any).diagnose();
};

test.each<[string, (name: string) => Promise<void>]>([
  ['LDAPS', ldap(false)],
  ['LDAP with StartTLS', ldap(true)],
  ['SMTPS', smtp('tls', 'smtps')],
  ['SMTP with STARTTLS', smtp('starttls', 'smtp')],
  ['CAS and OIDC', async (name) => provider(await route(name))],
  ['CAS and OIDC, in a tunnel', async (name) => provider(await route(name, ADDRESS))],
  ['a webhook', async (name) => webhook(await route(name))],
  ['a webhook, in a tunnel', async (name) => webhook(await route(name, ADDRESS))],
  ['the outbound proxy', async (name) => provider(await route(ADDRESS, name))],
])('%s: an IP address needs a certificate for that address, and one for localhost will not do', async (_, reach) => {
  await reach(ADDRESS);
  // The second is undici's word for a proxy whose certificate has another name.
  await expect(reach(LOCALHOST)).rejects.toThrow(/127\.0\.0\.1 is not in the cert|Secure Proxy Connection failed/);
});
