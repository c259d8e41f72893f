import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Attribute, Change, Client } from 'ldapts';
import { makeCertificates } from './certificates.ts';
import { findProgram, freePort, startServer, startStoppable, tempFolder } from './processes.ts';

const run = promisify(execFile);

export const BASE = 'dc=example,dc=com';
export const PEOPLE = `ou=people,${BASE}`;
export const GROUPS = `ou=groups,${BASE}`;
export const READER = `cn=reader,${BASE}`;
export const READER_PASSWORD = 'only here to look';
export const LDAP_PASSWORD = 'a key under the mat';
const ROOT = [`cn=root,${BASE}`, 'root of this test'] as const;

type Value = string | Buffer;
export type Entry = { dn: string } & Record<string, Value | Value[]>;

/** Escapes a value for a DN. */
export const rdn = (value: string) => value.replace(/[\\,+"<>;=#]/g, '\\$&');

export const unit = (ou: string, parent = BASE): Entry => ({
  dn: `ou=${ou},${parent}`,
  objectClass: 'organizationalUnit',
  ou,
});

export const person = (uid: string, fields = {}): Entry => ({
  dn: `uid=${rdn(uid)},${PEOPLE}`,
  objectClass: ['inetOrgPerson', 'extensibleObject'],
  uid,
  cn: `Name of ${uid}`,
  sn: uid,
  userPassword: LDAP_PASSWORD,
  ...fields,
});

/** A groupOfNames may not be empty, so the reader is in each. */
export const group = (cn: string, members: Entry[], parent = GROUPS): Entry => ({
  dn: `cn=${rdn(cn)},${parent}`,
  objectClass: 'groupOfNames',
  cn,
  member: [READER, ...members.map(({ dn }) => dn)],
});

const SKELETON: Entry[] = [
  { dn: BASE, objectClass: ['dcObject', 'organization'], dc: 'example', o: 'Example' },
  { dn: READER, objectClass: 'person', cn: 'reader', sn: 'reader', userPassword: READER_PASSWORD },
  unit('people'),
  unit('groups'),
];

const TEXT = 'EQUALITY caseIgnoreMatch SUBSTR caseIgnoreSubstringsMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.15';
// As much of Active Directory's schema as the preset reads, under the arc that RFC 5612 keeps for examples.
const ARC = '1.3.6.1.4.1.32473';
const EXTRA_SCHEMA = `
attributetype ( ${ARC}.1.1 NAME 'sAMAccountName' ${TEXT} )
attributetype ( ${ARC}.1.2 NAME 'userPrincipalName' ${TEXT} )
attributetype ( ${ARC}.1.3 NAME 'userAccountControl' EQUALITY integerMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.27 )
attributetype ( ${ARC}.1.4 NAME 'objectGUID' EQUALITY octetStringMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.40 )
attributetype ( ${ARC}.1.5 NAME 'nsAccountLock' ${TEXT} )
objectclass ( ${ARC}.2.1 NAME 'user' SUP top STRUCTURAL MUST cn
  MAY ( sAMAccountName $ userPrincipalName $ userAccountControl $ objectGUID $ mail $ userPassword ) )
objectclass ( ${ARC}.2.2 NAME 'computer' SUP user STRUCTURAL )
objectclass ( ${ARC}.2.3 NAME 'group' SUP top STRUCTURAL MUST cn MAY member )`;

function firstThere(...paths: string[]): string {
  const found = paths.find((path) => existsSync(path));
  if (!found) throw new Error(`slapd is missing: there is no ${paths[0]}. Run .ci/install-servers.`);
  return found;
}

function configuration(folder: string, { tls, global = '', database = '' }: SlapdOptions): string {
  const schemas = firstThere('/etc/ldap/schema', '/etc/openldap/schema');
  return `
${['core', 'cosine', 'inetorgperson', 'nis'].map((name) => `include ${schemas}/${name}.schema`).join('\n')}
modulepath ${firstThere('/usr/lib/ldap', '/usr/lib/openldap', '/usr/lib64/openldap')}
moduleload back_mdb
moduleload memberof
moduleload ppolicy
${EXTRA_SCHEMA}
${tls ? `TLSCertificateFile ${folder}/server.pem\nTLSCertificateKeyFile ${folder}/server.key` : ''}
allow bind_anon_dn
${global}
database mdb
suffix "${BASE}"
rootdn "${ROOT[0]}"
rootpw "${ROOT[1]}"
directory ${folder}/data
maxsize 104857600
dbnosync
index objectClass,uid,cn,member eq
${database}
access to attrs=userPassword by anonymous auth by * none
access to * by dn.exact="${READER}" read by anonymous auth by * none
overlay memberof
overlay ppolicy
`;
}

const ldifOf = (entry: Entry) =>
  Object.entries(entry)
    .flatMap(([name, values]) => [values].flat().map((value) => `${name}:: ${Buffer.from(value).toString('base64')}\n`))
    .join('');

interface SlapdOptions {
  /** Loaded before the start, and so without memberOf. */
  entries?: Entry[];
  tls?: boolean;
  /** The name in its certificate, such as DNS:localhost. */
  certified?: string;
  /** Lines of slapd.conf. */
  global?: string;
  database?: string;
}

/** OpenLDAP on loopback. Only the reader may search, and a bind with no password succeeds, as on Active Directory. */
export async function startSlapd(options: SlapdOptions = {}) {
  const slapd = findProgram('slapd');
  if (!slapd) throw new Error('slapd is missing. Run .ci/install-servers.');
  const folder = await tempFolder();
  const [conf, ldif] = [join(folder.path, 'slapd.conf'), join(folder.path, 'seed.ldif')];
  const [port, tlsPort] = [await freePort(), await freePort()];
  const [url, tlsUrl] = [`ldap://127.0.0.1:${port}`, `ldaps://127.0.0.1:${tlsPort}`];
  const start = () =>
    startServer(slapd, ['-f', conf, '-h', options.tls ? `${tlsUrl} ${url}` : url, '-d', 'stats'], port);
  const prepare = async () => {
    await mkdir(join(folder.path, 'data'));
    if (options.tls) await makeCertificates(folder.path, options.certified);
    await writeFile(conf, configuration(folder.path, options));
    await writeFile(ldif, [...SKELETON, ...(options.entries ?? [])].map(ldifOf).join('\n'));
    await run(slapd, ['-T', 'add', '-q', '-f', conf, '-l', ldif]);
  };
  const server = await startStoppable(folder, start, prepare);

  async function asRoot(work: (client: Client) => Promise<unknown>) {
    const client = new Client({ url });
    try {
      await client.bind(...ROOT);
      await work(client);
    } finally {
      await client.unbind();
    }
  }
  const attribute = (type: string, values: Value | Value[]) =>
    new Attribute({ type, values: [values].flat() as string[] });
  let marks = 0;
  // The log arrives by a pipe, later than the answers; a marked request shows that it has caught up.
  async function mark() {
    const text = `(o=mark-${++marks})`;
    await asRoot((client) => client.search(BASE, { scope: 'base', filter: text }));
    while (!server.output().includes(text)) await new Promise((resolve) => setTimeout(resolve, 10));
    return text;
  }

  return {
    ...server,
    url,
    tlsUrl,
    port,
    caFile: join(folder.path, 'ca.pem'),
    settings: { ldapUrl: url, ldapBase: BASE, ldapBindDn: READER, ldapBindPassword: READER_PASSWORD },
    add: (...entries: Entry[]) =>
      asRoot(async (client) => {
        for (const { dn, ...fields } of entries) {
          await client.add(
            dn,
            Object.entries(fields).map(([type, values]) => attribute(type, values)),
          );
        }
      }),
    remove: ({ dn }: Entry) => asRoot((client) => client.del(dn)),
    rename: ({ dn }: Entry, to: string) => asRoot((client) => client.modifyDN(dn, to)),
    /** Replaces an attribute's values; with none, removes it. */
    set: ({ dn }: Entry, type: string, values: Value | Value[]) =>
      asRoot((client) =>
        client.modify(dn, new Change({ operation: 'replace', modification: attribute(type, values) })),
      ),
    /** What the server logged while the work ran. */
    async logOf(work: () => Promise<unknown>) {
      const from = await mark();
      await work();
      await mark();
      return server.output().split(from).at(-1) ?? '';
    },
  };
}
