import { type Call, trustedCall } from '../../../application/use-case/call.ts';
import type { UseCases } from '../../../application/use-cases.ts';
import { DAY_MS, HOUR_MS } from '../../../domain/durations.ts';
import { trustedCaller } from '../../../domain/sessions/caller.ts';
import type { Clock } from '../../../domain/system.ts';
import { seedBackOffice } from './back-office.ts';
import { APPS, GRANTS, GROUPS, LEAVER, MANAGERS, PEOPLE, PORTALS, SERVICES } from './company.ts';
import { EVENTS, LAST_DAY } from './events.ts';
import { leaveLooseEnds } from './loose-ends.ts';
import { startQuarterlyReview, workForADay } from './review.ts';
import { PLATFORM_RUN } from './set-up.ts';

const DAYS = 14;
export const LONG_AGO_MS = 120 * DAY_MS;

const BROWSERS = ['Mozilla/5.0 (Macintosh) Chrome/140.0', 'Mozilla/5.0 (Windows NT 10.0) Firefox/143.0'];

/** Runs behind while the company's history is acted out, and keeps real time afterwards. */
export class DemoClock implements Clock {
  behindMs = DAYS * DAY_MS;

  now(): number {
    return Date.now() - this.behindMs;
  }
}

const asAdmin = (): Call => ({ ...trustedCall('(gatehouse)'), caller: trustedCaller('apollo') });

async function signedIn(useCases: UseCases, username: string, password: string): Promise<Call> {
  const call: Call = {
    caller: null,
    hasTriedPassword: false,
    address: '192.0.2.9',
    network: '192.0.2.9',
    userAgent: BROWSERS[0] ?? '',
  };
  await useCases.signIn({ username, password, replaces: [] }, call);
  return call;
}

async function foundCompany(useCases: UseCases, password: string): Promise<void> {
  for (const [userId, name] of Object.entries(PEOPLE)) {
    await useCases.saveUser({ userId, name, email: `${userId}@example.com`, password }, asAdmin());
  }
  for (const [name, userIds] of Object.entries(GROUPS)) {
    await useCases.createGroup({ name, manager: MANAGERS[name] }, asAdmin());
    await useCases.addGroupMembers({ group: name, userIds }, asAdmin());
  }
  for (const [app, owner] of Object.entries(APPS))
    await useCases.registerResource({ scope: { app }, owner }, asAdmin());
  for (const [name, description] of Object.entries(SERVICES)) {
    await useCases.createService({ name, description }, asAdmin());
    await useCases.createToken({ name: 'production', service: name }, asAdmin());
  }
}

/** The clock must be as far behind as `LONG_AGO_MS` when the server starts, since recording of use begins then. */
export async function seedLooseEnds(useCases: UseCases, clock: DemoClock, password: string): Promise<void> {
  await leaveLooseEnds(useCases, password, (username) => signedIn(useCases, username, password));
  clock.behindMs = DAYS * DAY_MS;
}

/** Busy on weekdays, with a mistyped password now and then. */
async function signInForADay(useCases: UseCases, clock: DemoClock, daysAgo: number, password: string): Promise<void> {
  const isWeekend = new Date(Date.now() - daysAgo * DAY_MS).getDay() % 6 === 0;
  const people = Object.keys(PEOPLE).filter(
    (username, i) =>
      (username !== LEAVER || daysAgo >= LAST_DAY) &&
      (i * 7 + daysAgo * 3) % 29 < (isWeekend ? 5 : 19 + (daysAgo % 5) * 2),
  );
  for (const [i, username] of people.entries()) {
    clock.behindMs = daysAgo * DAY_MS + (people.length - i) * 97_000;
    const address = `192.0.2.${10 + Object.keys(PEOPLE).indexOf(username)}`;
    const userAgent = BROWSERS[i % BROWSERS.length] ?? '';
    const attempt = (typed: string) =>
      useCases.signIn(
        { username, password: typed, replaces: [] },
        { caller: null, hasTriedPassword: false, address, network: address, userAgent },
      );
    if ((i + daysAgo * 5) % 8 === 0) await attempt(`${password}?`).catch(() => null);
    await attempt(password);
    await workForADay(useCases, username, asAdmin());
  }
  await workForADay(useCases, 'service:deploy-bot', asAdmin());
}

/** Browsers take every name under `.localhost` for this machine. */
export async function seedPortals(useCases: UseCases, port: number): Promise<void> {
  for (const [name, { title, owner, areas, entry }] of Object.entries(PORTALS)) {
    const url = `http://${name}.localhost:${port}`;
    await useCases.savePortal({ name, title, url, areas, owners: [{ user: owner }] }, asAdmin());
    for (const [to, area] of entry) await useCases.grantEntry({ portal: name, area, to }, asAdmin());
  }
  await seedBackOffice(useCases, asAdmin);
}

/** After `seedPortals`, so that it covers the portals too. */
export const seedReview = (useCases: UseCases, password: string): Promise<void> =>
  startQuarterlyReview(useCases, (username) => signedIn(useCases, username, password));

export async function seedSetUp(useCases: UseCases): Promise<void> {
  const { isApplied } = await useCases.applySetUp(PLATFORM_RUN, asAdmin());
  if (!isApplied) throw new Error("The demo's set-up could not be applied.");
}

async function grantRoles(useCases: UseCases, clock: DemoClock, areTemporary: boolean): Promise<void> {
  for (const [to, role, on, hours] of GRANTS.filter((grant) => (grant[3] !== undefined) === areTemporary)) {
    await useCases.grantRole({ to, role, on, expiresAt: hours && clock.now() + hours * HOUR_MS }, asAdmin());
  }
}

/** Everything goes through the use cases, so the audit log and history are true ones. */
export async function seedCompany(useCases: UseCases, clock: DemoClock, password: string, days = DAYS): Promise<void> {
  await foundCompany(useCases, password);
  await grantRoles(useCases, clock, false);
  for (let daysAgo = DAYS - 1; daysAgo >= 0; daysAgo--) {
    if (daysAgo < days) await signInForADay(useCases, clock, daysAgo, password);
    clock.behindMs = daysAgo * DAY_MS;
    await EVENTS[daysAgo]?.({ useCases, admin: asAdmin(), as: (username) => signedIn(useCases, username, password) });
  }
  await grantRoles(useCases, clock, true);
}
