// `plan` and `apply` of 1,000 portals and 20,000 grants, sent to a server on the large store while it answers checks.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import * as data from './dataset.js';
import { send } from './load.js';
import { seededStore } from './seed.js';
import { spawnChild, startGatehouse } from './servers.js';
import { BIN } from './transfer.js';
import { verify } from './workloads.js';

const { LARGE, range, draw, userIdOf } = data;
const [PORTALS, GRANTS_PER_PORTAL] = [1000, 20];
const [REGIONS, ROLES] = [
  ['eu', 'us', 'asia'],
  ['clerk', 'refunder', 'approver'],
];
const ADMIN = 0;
const CHECK_EVERY_MS = 10;
const LONGEST_HOLD_MS = 250;

const teamOf = (label) => `team-${draw(label) % data.groupCount(LARGE)}`;
const personOf = (portal, nth) => userIdOf(1 + ((draw(`people ${portal}`) + nth) % (LARGE.users - 1)));

const portalLines = (i) => `  portal-${i}:
    url: https://portal-${i}.example.com
    areas: { admin: { paths: [/admin] } }
    policy:
      dimensions: [{ name: region, values: [${REGIONS.join(', ')}] }]
      permissions: [view, refund, approve]
      roles:
        clerk: { permissions: [view] }
        refunder: { permissions: [view, refund] }
        approver: { permissions: [view, approve] }`;

function grantLine(portal, nth) {
  if (nth === 0) return `  - { to: { group: everyone }, portal: portal-${portal}, area: main }`;
  if (nth === 1) return `  - { to: { group: ${teamOf(`admins ${portal}`)} }, portal: portal-${portal}, area: admin }`;
  if (nth === 2) return `  - { to: { group: ${teamOf(`clerks ${portal}`)} }, portal: portal-${portal}, role: clerk }`;
  const where = `role: ${ROLES[nth % 3]}, on: { region: ${REGIONS[Math.floor(nth / 3) % 3]} }`;
  return `  - { to: { user: ${personOf(portal, nth)} }, portal: portal-${portal}, ${where} }`;
}

const expectLine = (portal) =>
  `  - { user: ${personOf(portal, 4)}, can: refund, portal: portal-${portal}, on: { region: us } }`;

const fileText = () =>
  [
    'name: platform',
    'portals:',
    ...range(PORTALS, portalLines),
    'grants:',
    ...range(PORTALS, (portal) => range(GRANTS_PER_PORTAL, (nth) => grantLine(portal, nth))).flat(),
    'expect:',
    ...range(PORTALS, expectLine),
  ].join('\n');

/** One check after another, each held against its right answer, until `work` is done. */
async function checkDuring(server, { kinds, requests }, work) {
  let [isDone, count, slowestMs] = [false, 0, 0];
  const checking = async () => {
    for (; !isDone; count++) {
      const [request, began] = [requests[count % requests.length], performance.now()];
      const response = await send(server, request);
      await response.text();
      assert.equal(response.status, kinds[request.kind][0], `${request.path} got a wrong answer.`);
      slowestMs = Math.max(slowestMs, performance.now() - began);
      await sleep(CHECK_EVERY_MS);
    }
  };
  const [result] = await Promise.all([work.finally(() => (isDone = true)), checking()]);
  return { result, count, slowestMs };
}

async function runCommand(server, args) {
  const env = { GATEHOUSE_TOKEN: data.tokenOf(ADMIN) };
  const options = { env, stdio: ['ignore', 'pipe', 'inherit'] };
  const began = performance.now();
  const child = spawnChild(process.execPath, [BIN, ...args, '--url', server.url, '--json'], options);
  const [output, [code]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  assert.equal(code, 0, `gatehouse ${args[0]} failed: ${output.slice(0, 2000)}`);
  return { seconds: (performance.now() - began) / 1000, plan: JSON.parse(output) };
}

export async function setUpRows({ options }) {
  const file = join(options.folder, 'platform.yaml');
  writeFileSync(file, fileText());
  const settings = { GATEHOUSE_SUPER_ADMINS: userIdOf(ADMIN) };
  const store = await seededStore(LARGE, options.folder);
  const server = await startGatehouse(store, { ...options, isProbed: true, settings });
  const { kinds, requests } = verify(LARGE);
  const isOfOthers = ({ headers }) => !headers.cookie.includes(data.sessionSecretOf(ADMIN));
  const checks = { kinds, requests: requests.filter(isOfOthers) };

  async function measure(what, command, limit, expected) {
    await server.settle();
    await server.longestHold();
    const cpuBefore = server.cpuMs();
    const { result, count, slowestMs } = await checkDuring(server, checks, runCommand(server, [command, file]));
    const [{ seconds, plan }, heldMs] = [result, await server.longestHold()];
    const grants = plan.changes.filter(({ kind }) => kind === 'grant').length;
    assert.deepEqual({ grants, people: plan.access.gains.people }, expected);
    const cpu = `${((server.cpuMs() - cpuBefore) / 1000).toFixed(1)} s of the server's CPU, ${Math.round(server.megabytes())} MB`;
    return [
      { what, figure: `${seconds.toFixed(1)} s; ${cpu}`, target: `under ${limit} s`, isMet: seconds < limit },
      {
        what: 'Checks meanwhile',
        figure: `${count}, the slowest in ${Math.round(slowestMs)} ms; the thread held for ${Math.round(heldMs)} ms`,
        target: `held for under ${LONGEST_HOLD_MS} ms`,
        isMet: heldMs < LONGEST_HOLD_MS,
      },
    ];
  }

  // All but the super admin gain entry, and the super admin may gain a role through a team.
  const adminsTeams = data.groupsOf(LARGE, ADMIN).map((group) => `team-${group}`);
  const isAdminClerk = range(PORTALS).some((portal) => adminsTeams.includes(teamOf(`clerks ${portal}`)));
  const all = { grants: PORTALS * GRANTS_PER_PORTAL, people: LARGE.users - (isAdminClerk ? 0 : 1) };
  try {
    return [
      ...(await measure('`plan` of 1,000 portals and 20,000 grants', 'plan', 10, all)),
      ...(await measure('`apply` of the same', 'apply', 60, all)),
      ...(await measure('`plan` again, with nothing to change', 'plan', 10, { grants: 0, people: 0 })),
    ];
  } finally {
    await server.stop();
  }
}
