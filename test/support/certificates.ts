import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const run = promisify(execFile);

/** A private authority, and a certificate from it for one name alone. */
export async function makeCertificates(folder: string, name = 'IP:127.0.0.1'): Promise<void> {
  const make = (file: string, ...more: string[]) => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${file}.key`];
    const args = ['req', '-x509', ...key, '-days', '2', '-subj', `/CN=test ${file}`, '-out', `${file}.pem`, ...more];
    return run('openssl', args, { cwd: folder });
  };
  await make('ca');
  const extensions = ['-addext', `subjectAltName=${name}`, '-addext', 'basicConstraints=CA:FALSE'];
  await make('server', '-CA', 'ca.pem', '-CAkey', 'ca.key', ...extensions);
}
