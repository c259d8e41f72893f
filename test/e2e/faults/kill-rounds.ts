import { PASSWORD } from '../../support/gatehouse.ts';
import { allOf, serveOn, signInAdmin } from './scene.ts';

const ROUNDS = 20;
const WRITERS = 6;

async function writeUntilKilled(admin, prefix, ledger, onAcknowledged) {
  const write = async (mutation) => {
    const { result } = await admin.data(`mutation { result: ${mutation} }`);
    onAcknowledged();
    return result;
  };
  for (let n = 0; ; n++) {
    const user = `${prefix}-${n}`;
    await write(`createOrUpdateUser(input: { username: "${user}", password: "${PASSWORD}" }) { userId }`);
    ledger.users.push(user);
    const grant = (app) => write(`grantRole(to: { user: "${user}" }, role: "Viewer", on: { app: "${app}" }) { id }`);
    ledger.kept.push((await grant('kept')).id);
    const { id } = await grant('revoked');
    ledger.toRevoke.push(id);
    await write(`revokeGrant(id: "${id}")`);
    ledger.revoked.push(id);
  }
}

async function killDuringWrites(store, round, ledger) {
  const server = await serveOn(store);
  try {
    const admin = await signInAdmin(server);
    // A different count each round, so that the kill lands in every kind of write.
    let remaining = 8 + ((round * 7) % 23);
    const countDown = () => --remaining === 0 && server.child.kill('SIGKILL');
    const writers = Array.from({ length: WRITERS }, (_, i) =>
      writeUntilKilled(admin, `u${round}-${i}`, ledger, countDown),
    );
    const reasons = (await Promise.allSettled(writers)).map(({ reason }: any) => reason.message);
    expect(reasons.filter((message) => !/fetch failed|terminated/.test(message))).toEqual([]);
  } finally {
    await server.stop('SIGKILL');
  }
}

export async function expectNothingLostToKills(store) {
  const ledger = { users: [], kept: [], toRevoke: [], revoked: [] };
  for (let round = 0; round < ROUNDS; round++) await killDuringWrites(store, round, ledger);
  expect(ledger.revoked.length).toBeGreaterThan(ROUNDS);

  const server = await serveOn(store);
  try {
    const admin = await signInAdmin(server);
    const users = (await allOf(admin, 'searchUsers', 'userId')).map(({ userId }) => userId);
    const grants = (await allOf(admin, 'grants', 'id')).map(({ id }) => id);
    const entries = await allOf(admin, 'audit', 'kind target before after confirmed');
    const audited = (kind, mustBeConfirmed) =>
      entries
        .filter((entry) => entry.kind === kind && (entry.confirmed || !mustBeConfirmed))
        .map(({ target, before, after }) => after?.id ?? before?.id ?? target);
    const missing = (wanted, found) => wanted.filter((item) => !found.includes(item));

    expect(missing(ledger.users, users)).toEqual([]);
    expect(missing(ledger.kept, grants)).toEqual([]);
    expect(missing(ledger.revoked, grants)).toEqual(ledger.revoked);

    expect(missing(ledger.users, audited('user.created', true))).toEqual([]);
    expect(missing(ledger.kept, audited('grant.created', true))).toEqual([]);
    expect(missing(ledger.revoked, audited('grant.revoked', true))).toEqual([]);

    // Changes that were made but never acknowledged have their entries too.
    expect(missing(users, audited('user.created', false))).toEqual([]);
    expect(missing(grants, audited('grant.created', false))).toEqual([]);
    expect(missing(missing(ledger.toRevoke, grants), audited('grant.revoked', false))).toEqual([]);
  } finally {
    await server.stop();
  }
}
