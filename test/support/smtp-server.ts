import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { eventually } from './eventually.ts';
import { freePort, REPO_ROOT, startServer, VENV_BIN } from './processes.ts';
import { atEnd, ownFolder } from './running.ts';

export const SMTP_LOGIN = `${encodeURIComponent('sso@corp.test')}:${encodeURIComponent('p#ss/word')}@`;

export async function newCertificate(name = 'IP:127.0.0.1') {
  const folder = await ownFolder();
  const [certificate, key] = [join(folder, 'ca.pem'), join(folder, 'key.pem')];
  const request = `req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=${name}`;
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'pipe' });
  return [certificate, key];
}

/** aiosmtpd, for the current test. */
export async function startSmtp(mode: 'plain' | 'starttls' | 'tls' = 'plain', certified?: string) {
  const [port, pem] = [await freePort(), mode === 'plain' ? [] : await newCertificate(certified)];
  const script = join(REPO_ROOT, 'test/support/smtp_server.py');
  const child = await startServer(join(VENV_BIN, 'python'), [script, `${port}`, mode, ...pem], port);
  atEnd(() => child.stop());
  const mails = () => [...child.output().matchAll(/^MAIL (.*)\n/gm)].map(([, json]) => JSON.parse(json));
  let read = 0;
  return {
    port,
    url: `smtp://127.0.0.1:${port}`,
    caFile: pem[0],
    stop: () => child.stop(),
    mails,
    /** Waits for the next one. */
    async next() {
      const mail = await eventually(async () => mails()[read]);
      read++;
      return { ...mail, link: /^http\S+secret=\S+/m.exec(mail.text)?.[0] };
    },
  };
}
