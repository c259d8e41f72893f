import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../../../support/eventually.ts';
import { startLocalServer } from '../../../support/local-server.ts';
import { startOwnMongo } from '../../../support/mongodb.ts';
import { tempFolder } from '../../../support/processes.ts';
import { startMariaDb } from '../../transfer/mariadb.js';
import { dumpDatabase } from '../mongodb-dump.ts';
import { readRecords } from '../read-records.ts';
import { PASSWORDS, PINNED_AT, PORTAL_PROFILES, PORTAL_SETTINGS, SETTINGS, WEBHOOK_SECRET } from '../scene.ts';
import { visitorsOf } from '../visitors.ts';
import { addFactors, addLinks, addPartner } from './fill-accounts.ts';
import { APOLLO_SQL, addApolloImport, addPast } from './fill-past.ts';
import { addPortals, addVisits } from './fill-portals.ts';
import { addLapsingRequest, addRequests } from './fill-requests.ts';
import { fillStore } from './fill-store.ts';

/** Records that can not be listed are noted as they are written. */
const NOTED = {
  failures: ['failures', 'add'],
  flows: ['flows', 'insert'],
  passes: ['passes', 'insert'],
  clientTokens: ['clientTokens', 'insert'],
};

/** Notes the first argument of each call. */
function noteCalls(port, method, noted) {
  const original = port[method].bind(port);
  port[method] = (first, ...rest) => {
    noted.push(first);
    return original(first, ...rest);
  };
}

/** Each reading is a millisecond later. */
function tickingClock() {
  const clock = { time: PINNED_AT, now: () => clock.time++, advance: (ms) => (clock.time += ms) };
  return clock;
}

/** It takes five entries and then no more, so the rest of the audit log is still to be sent. */
async function startTiringWebhook() {
  const webhook = { taken: [], hasRefused: false };
  const server = await startLocalServer((request, response) => {
    webhook.hasRefused = webhook.taken.length === 5;
    if (!webhook.hasRefused) webhook.taken.push(request.headers['webhook-id']);
    response.writeHead(webhook.hasRefused ? 503 : 204).end();
  });
  return Object.assign(webhook, server);
}

/** What stores have held since 0.2.0. */
async function fillWithPortals(given) {
  const stage = { ...given, admin: await given.signIn('apollo', PASSWORDS.apollo) };
  const [factors, links, partner] = [await addFactors(stage), await addLinks(stage), await addPartner(stage)];
  const clientSecrets = await addPortals(stage);
  const beforeRemovals = await addPast(stage);
  await addApolloImport(stage);
  const visits = await addVisits(stage, clientSecrets.current);
  // Last, since a sweep would finish the approval that is cut short.
  return { factors, links, partner, clientSecrets, beforeRemovals, visits, ...(await addRequests(stage)) };
}

/** Fills the store, lets `keep` copy it while it is closed, and reads it back. */
async function pinStore(release, store, apolloUrl, keep) {
  const clock = tickingClock();
  const keys = Object.fromEntries(Object.keys(NOTED).map((kind) => [kind, []]));
  const optionsWith = (settings) => ({
    settings: release.readSettings({ ...settings, store }),
    profiles: PORTAL_PROFILES,
    overrides: { Clock: clock },
  });
  async function serving(settings, work) {
    const { deps, useCases, http, close } = await release.start(optionsWith(settings), () => {});
    for (const [kind, [port, method]] of Object.entries(NOTED)) noteCalls(deps[port], method, keys[kind]);
    const shell = new Proxy({}, { get: (_, name) => (input) => useCases[name](input, release.trustedCall('(shell)')) });
    const listener = await release.listen(http, '127.0.0.1', 0);
    const stage = { ...visitorsOf(listener.url), url: listener.url, deps, shell, clock, apolloUrl };
    return work(stage).finally(() => listener.close().then(close));
  }

  // The second server has other super admins, so history holds earlier rules.
  const first = await serving({ ...SETTINGS, superAdmins: 'jose', requestWait: '1s' }, async (stage) => ({
    credentials: await fillStore(stage.url, stage.deps),
    expired: await addLapsingRequest(stage),
    underFirstRules: clock.now(),
  }));
  clock.advance(1000);

  const webhook = await startTiringWebhook();
  const notices = {
    webhookUrl: webhook.url,
    webhookSecret: WEBHOOK_SECRET,
    smtpUrl: webhook.url.replace('http', 'smtp'),
  };
  const systemNow = Date.now;
  const { beforeRemovals, requests, ...credentials } = await serving(
    { ...PORTAL_SETTINGS, ...notices },
    async (stage) => {
      const mails = [];
      stage.deps.outbox.mailer.send = async (_, notice) => void mails.push(notice);
      // The provider's library reads the system's time.
      Date.now = () => clock.time;
      const filled = await fillWithPortals({ ...stage, mails }).finally(() => {
        Date.now = systemNow;
      });
      await eventually(async () => webhook.hasRefused);
      return filled;
    },
  ).finally(webhook.close);

  await keep();
  const [core, now] = [await release.openCore(optionsWith(SETTINGS)), clock.now()];
  return {
    now,
    credentials: { ...first.credentials, ...credentials },
    requests: { ...requests, expired: first.expired },
    times: { underFirstRules: first.underFirstRules, beforeRemovals },
    sentToWebhook: webhook.taken,
    records: await readRecords(core.deps, keys, now).finally(core.close),
  };
}

/** Writes store.sqlite, backup.jsonl and apollo.sql into the folder, and returns the JSON files by name. */
export async function pinStores(release, folder) {
  const [scratch, mongo, mariadb] = [await tempFolder(), await startOwnMongo(), await startMariaDb()];
  try {
    writeFileSync(join(folder, 'apollo.sql'), APOLLO_SQL);
    await mariadb.sql(APOLLO_SQL);
    const apolloUrl = mariadb.url('portal');

    const file = join(scratch.path, 'store.sqlite');
    const copy = () => copyFileSync(file, join(folder, 'store.sqlite'));
    const sqlite = await pinStore(release, `sqlite:${file}`, apolloUrl, copy);
    release.run(['backup', join(folder, 'backup.jsonl'), '--store', `sqlite:${file}`]);

    const url = mongo.url();
    let dump;
    const mongodb = await pinStore(release, url, apolloUrl, async () => {
      dump = await dumpDatabase(url);
    });
    return { 'sqlite.expected.json': sqlite, 'mongodb.expected.json': mongodb, 'mongodb.dump.json': dump };
  } finally {
    await Promise.all([scratch.remove(), mongo.stop(), mariadb.stop()]);
  }
}
