import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { startGatehouse, TestClock } from './gatehouse.ts';
import { LDAP_PASSWORD } from './slapd.ts';

export const RECHECK_MS = 5 * 60_000;
const SIGN_IN = 'mutation($u: String!, $p: String!) { signIn(username: $u, password: $p) { userId } }';
const GRANT = 'mutation($to: SubjectInput!) { grantRole(to: $to, role: "Viewer", on: {app: "shop"}) { id } }';
const CAN = 'query($userId: ID) { can(permission: "ViewConfig", on: {app: "shop"}, userId: $userId) }';

const opened: { close(): Promise<unknown> }[] = [];

/** For `afterEach`: closes what this file's functions started. */
export async function closeOpened() {
  for (const it of opened.splice(0).reverse()) await it.close();
}

/** `ldap,auth` on a test clock. */
export async function startWithLdap(slapd, settings = {}) {
  const clock = new TestClock();
  const overrides = { Clock: clock };
  const server = await startGatehouse({ profile: 'ldap,auth', overrides, ...slapd.settings, ...settings });
  opened.push(server);
  const attempt = (u, p = LDAP_PASSWORD) => server.client().graphql(SIGN_IN, { u, p });
  return {
    ...server,
    clock,
    attempt,
    /** The error's code, or 'OK'. */
    outcome: async (username, password?) => (await attempt(username, password)).code ?? 'OK',
    signIn: (username) => server.client().signIn(username, LDAP_PASSWORD),
    /** Lets the subject view the app `shop`. */
    grant: async (to) => (await server.admin()).data(GRANT, { to }),
    can: async (userId) => (await (await server.admin()).data(CAN, { userId })).can,
    async tokenOf(client) {
      const { createToken } = await client.data('mutation { createToken(name: "script") { secret } }');
      return server.client({ authorization: `Bearer ${createToken.secret}` });
    },
  };
}

export const me = async (client) => (await client.data('{ me { userId name email source groups } }')).me;
export const mayView = async (client) => (await client.data(CAN)).can;
export const statusOf = async (client) =>
  (await client.request('/user', { headers: { accept: 'application/json' } })).status;

/**
 * Stands before a port and keeps what clients send. `fate` is asked about each chunk, numbered from 0 on its
 * connection: pass it on, swallow it, or hang up.
 */
export async function startRelay(port: number, fate = (_chunk: number): 'pass' | 'swallow' | 'cut' => 'pass') {
  const sockets: Socket[] = [];
  const relay = { url: '', connections: 0, sent: '', fate };
  const server = createServer((client) => {
    const upstream = connect(port, '127.0.0.1');
    const cut = () => [client, upstream].map((socket) => socket.destroy());
    let chunks = 0;
    relay.connections++;
    sockets.push(client, upstream);
    for (const socket of [client, upstream]) socket.on('error', cut).on('close', cut);
    upstream.pipe(client);
    client.on('data', (chunk) => {
      relay.sent += chunk.toString('latin1');
      const verdict = relay.fate(chunks++);
      if (verdict === 'pass') upstream.write(chunk);
      if (verdict === 'cut') cut();
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  relay.url = `ldap://127.0.0.1:${(server.address() as AddressInfo).port}`;
  opened.push({
    close: () => {
      for (const socket of sockets) socket.destroy();
      return once(server.close(), 'close');
    },
  });
  return relay;
}
