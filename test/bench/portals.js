// 1,000 portals on top of the large store. Everyone may enter `main` of each, and one group its `admin`.

import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { openStore } from '../../dist/adapters/container/stores.js';
import { nodeSecrets } from '../../dist/adapters/system/node-secrets.js';
import { portalScope } from '../../dist/domain/access/portal-roles.js';
import { checkAreas } from '../../dist/domain/portals/areas.js';
import { NO_CLIENT } from '../../dist/domain/portals/client.js';
import { groupSubject, implicitGroupSubject } from '../../dist/domain/subject.js';
import * as data from './dataset.js';
import { REQUESTS, spread } from './workloads.js';

export const PORTALS = 1000;
export const CLIENT_SECRET = 'the same for every portal';
const COOKIE = '__Host-GATEHOUSE_PASS';
const AREAS = [
  { name: 'admin', paths: ['/admin', '/api/admin'] },
  { name: 'status', paths: ['/health'], isPublic: true },
];
const { newId, digest } = nodeSecrets;

const hostOf = (portal) => `portal-${portal}.example.com`;
const passOf = (user, portal) => hash('sha256', `pass ${user} ${portal}`, 'base64url');

/** The portal whose `admin` their group may enter, and one where they have only `main`. */
function portalsOf(user) {
  const [group] = data.groupsOf(data.LARGE, user);
  return { own: group % PORTALS, other: (group + PORTALS / 2) % PORTALS };
}

/** Returns the store's URL. */
export async function withPortals(url) {
  const store = await openStore({ store: url, storeTimeout: 60_000 }, { isBulk: true });
  const createdAt = Date.now();
  const secrets = [{ secretHash: digest(CLIENT_SECRET), createdAt, expiresAt: null }];
  const portals = data.range(PORTALS, (i) => {
    const [name, areas] = [`portal-${i}`, checkAreas(AREAS, '')];
    return {
      uid: newId(),
      name,
      title: name,
      url: `https://${hostOf(i)}`,
      areas,
      client: { ...NO_CLIENT, redirectUris: [`https://${hostOf(i)}/callback`], secrets },
      createdAt,
      version: 0,
    };
  });
  const entry = (subject, i, area) => {
    const terms = { role: '_entry', scope: portalScope(portals[i].name, area), expiresAt: null };
    return { id: newId(), subject, ...terms, createdAt, createdBy: 'apollo' };
  };
  const groups = await Promise.all(data.range(PORTALS, (i) => store.groups.findByName(`team-${i}`)));
  await store.portals.insert(portals);
  await store.grants.insert(
    groups.flatMap((group, i) => [
      entry(implicitGroupSubject('everyone'), i, 'main'),
      entry(groupSubject(group), i, 'admin'),
    ]),
  );
  const passes = data.signedInUsers(data.LARGE).flatMap((user) =>
    Object.values(portalsOf(user)).map((i) => ({
      secretHash: digest(`${COOKIE}=${passOf(user, i)}`),
      sessionHash: digest(data.sessionSecretOf(user)),
      portalUid: portals[i].uid,
      portalUrl: portals[i].url,
      expiresAt: createdAt + 86_400_000,
    })),
  );
  await Promise.all(passes.map((pass) => store.passes.insert(pass)));
  await store.close();
  return url;
}

/** As for `/auth/verify`, one in ten is refused, and one in ten allowed through a group. */
export function visits() {
  const requests = spread(data.signedInUsers(data.LARGE), REQUESTS, (user, i) => {
    const n = data.draw(`visit ${user} ${i}`);
    const { own, other } = portalsOf(user);
    const page = `/spaces/Team-${n % 97}/pages/${n % 9973}.html?tab=history`;
    const [portal, uri] = [
      [other, `/admin${page}`],
      [own, `/admin${page}`],
    ][n % 10] ?? [(n >>> 8) % 2 ? own : other, page];
    const allowed = n % 10 !== 0;
    return {
      kind: allowed ? 0 : 1,
      path: '/auth/portal/verify',
      headers: {
        cookie: `${COOKIE}=${passOf(user, portal)}`,
        'x-forwarded-proto': 'https',
        'x-forwarded-host': hostOf(portal),
        'x-forwarded-uri': uri,
      },
      check: (_, headers) => assert.equal(headers.get('remote-user'), allowed ? data.userIdOf(user) : null),
    };
  });
  return {
    kinds: [
      [200, ''],
      [403, 'has no entry'],
    ],
    requests,
  };
}
