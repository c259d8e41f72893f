// A past on top of the large store, and questions about it. Each change is undone, so the right answers are the dataset's.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { openStore } from '../../dist/adapters/container/stores.js';
import { nodeSecrets } from '../../dist/adapters/system/node-secrets.js';
import { HistoryRecorder } from '../../dist/application/history/history-recorder.js';
import { subjectKey, userSubject } from '../../dist/domain/subject.js';
import * as data from './dataset.js';
import { graphql, spread } from './workloads.js';

const AT_ONCE = 500;
const REGRANTED = 0.2;

/** A fifth of the grants is revoked and given again, and every account changes. Returns a time before all that. */
export async function makePast(url) {
  const at = new Date().toISOString();
  await sleep(5);
  const store = await openStore({ store: url, storeTimeout: 60_000 }, { isBulk: true });
  const keeper = new HistoryRecorder({
    history: store.history,
    users: store.users,
    clock: { now: Date.now },
    secrets: nodeSecrets,
  });
  for (let first = 0; first < data.LARGE.users; first += AT_ONCE) {
    const accounts = await store.users.findByUserIds(data.range(AT_ONCE, (i) => data.userIdOf(first + i)));
    const held = await store.grants.findHeldBy(
      accounts.map((it) => subjectKey(userSubject(it))),
      Date.now(),
    );
    const revoked = held.filter(({ id }) => data.draw(id) / 2 ** 32 < REGRANTED);
    await keeper.keepAccounts(accounts);
    await keeper.keepGrants(revoked);
    await store.grants.remove(revoked.map(({ id }) => id));
    await store.grants.insert(revoked.map((grant) => ({ ...grant, id: nodeSecrets.newId(), createdAt: Date.now() })));
  }
  await store.close();
  return at;
}

const WHO_CAN = `query WhoCan($on: Scope!, $at: DateTime) {
  whoCan(permission: "CreateCluster", on: $on, at: $at, limit: 25) { items { user { userId } } }
}`;

/** An app's Master asks for the first page of its Masters. */
export function whoCan(at) {
  const masters = new Map();
  for (const user of data.range(data.LARGE.users)) {
    for (const { role, scope } of data.range(data.GRANTS_PER_USER, (nth) => data.grantOf(data.LARGE, user, nth))) {
      if (role === 'Master') masters.set(scope.app, [...(masters.get(scope.app) ?? []), data.userIdOf(user)]);
    }
  }
  const requests = spread(data.signedInUsers(data.LARGE), 10_000, (user) => {
    const on = data.grantOf(data.LARGE, user, 0).scope;
    const listed = (body) => JSON.parse(body).data.whoCan.items.map((it) => it.user.userId);
    const check = (body) => assert.deepEqual(listed(body), masters.get(on.app).slice(0, 25));
    return { ...graphql(user, WHO_CAN, { on, at }), kind: 0, check };
  });
  return { kinds: [[200, '"userId":"user']], requests };
}
