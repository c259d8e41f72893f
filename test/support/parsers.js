// The parsers that we wrote, each with the inputs to try on it. The tests and the benchmark both go through them.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { longHeader, longText } from './extremes.js';

/** A good input with some of its parts replaced by odd or long ones. */
function damaged(sample, bytes) {
  const odd = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom('', 'null', '"', '\\', '\n', '[]', '{}', '0', '%', '='),
    longText(bytes),
  );
  const edit = fc.tuple(fc.nat(sample.length), fc.oneof(fc.nat(8), fc.nat(sample.length)), odd);
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((text, [at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut), sample),
    );
}

const requestWith = (headers) => ({ headers, socket: { remoteAddress: '127.0.0.1' } });
const header = (sample) => fc.oneof(longHeader, damaged(sample, 10_000));

const BACKUP = `{"format":"gatehouse-backup","version":1,"createdAt":"2020-01-01T00:00:00.000Z"}
["groups",{"uid":"1","name":"ops","manager":null,"createdAt":1}]
{"counts":{},"sha256":""}
`;

/** `load` imports a file of the product by its path without the ending, from the sources or from the build. */
export async function parsersOf(load, folder) {
  const { parseAuthorization } = await load('adapters/http/authorization');
  const { Clients } = await load('adapters/http/client');
  const { networkOf } = await load('adapters/system/network-of');
  const { Cookies } = await load('adapters/http/cookies');
  const { rememberFlow, takeFlow } = await load('adapters/http/flow-cookies');
  const { readPasskeyResponse } = await load('adapters/credentials/webauthn');
  const { Site } = await load('adapters/http/site');
  const { readValidation, readLoggedOutTicket } = await load('adapters/sources/cas/messages');
  const { dnKey, ownName } = await load('adapters/sources/ldap/dn');
  const { openBackup } = await load('adapters/transfer/backup/backup-reader');
  const { readUserFile } = await load('adapters/transfer/users/user-file');

  const settings = { cookieName: 'SESSION', publicUrl: new URL('https://id.example'), returnHosts: ['*.example'] };
  const [site, clients] = [new Site(settings), new Clients(['loopback', '10.0.0.0/8'])];
  const web = { site, cookies: new Cookies(settings, site, clients, new Set()) };
  const userFile = (text) => readUserFile(Buffer.from(text), { maxRows: 10_000 });

  return {
    cookies: [
      header('SESSION=abc; GATEHOUSE_TRIP_abc=a.1.~Lw; GATEHOUSE_LANG=en'),
      (cookie) => {
        const raw = requestWith({ cookie });
        const reply = { request: { raw, headers: raw.headers }, header: () => {} };
        web.cookies.sessionSecrets(raw);
        takeFlow(reply, 'abc', web);
        rememberFlow(reply, { state: 'def', flowToken: 'a.1.' }, '/', web);
      },
    ],
    Authorization: [header('Basic YW5uOnNlY3JldA=='), parseAuthorization],
    'X-Forwarded-For': [
      header('[2001:db8::1]:443, 192.0.2.1:80, 10.0.0.1'),
      (value) => networkOf(clients.address(requestWith({ 'x-forwarded-for': value }))),
    ],
    'return addresses': [
      damaged('https://wiki.example/a?b#c', 8000),
      (target) => site.returnTarget(requestWith({}), target),
    ],
    DNs: [damaged('cn=Smith\\, J\\C3\\A9+uid=js,ou=People,dc=example', 200_000), (dn) => [ownName(dn), dnKey(dn)]],
    CAS: [
      damaged(
        '<cas:serviceResponse><cas:authenticationSuccess><cas:user>ann</cas:user></cas:authenticationSuccess></cas:serviceResponse>',
        30_000,
      ),
      (xml) => [readValidation(xml), readLoggedOutTicket(xml)],
    ],
    "passkeys' answers": [
      damaged(`{"id":"a","response":{"userHandle":"YQ","clientDataJSON":"${btoa('{"challenge":"a"}')}"}}`, 16_000),
      readPasskeyResponse,
    ],
    CSV: [damaged('username,name,groups\nann,"Lee, Ann",ops|dev\nbob,,\n', 230_000), userFile],
    htpasswd: [damaged('ann:$apr1$abc$def\n# off\nbob:{SHA}abc\n', 230_000), userFile],
    backups: [
      damaged(BACKUP, 200_000),
      async (text) => {
        const path = join(folder, 'damaged.jsonl');
        await writeFile(path, text);
        const backup = await openBackup(path);
        await backup.verify().finally(() => backup.close());
      },
    ],
  };
}

/** A refusal is a fit answer. Any other error is thrown on. */
export async function parseOrRefuse(parse, input) {
  try {
    await parse(input);
  } catch (error) {
    if (error?.name !== 'GatehouseError') throw error;
  }
}
