// The targets that compare two rates, by the name that chooses them.
import { number, percent, times } from './report.js';
import { KEYWORDS } from './stage.js';

const perSecond = ({ rate }) => `${number(rate)}/s`;
const atLeast = (limit, show) => ({ show, target: `at least ${show(limit)}`, meets: (ratio) => ratio >= limit });
const atMost = (limit, show) => ({ show, target: `at most ${show(limit)}`, meets: (ratio) => ratio <= limit });

const RATE = { of: (a, b) => a.rate / b.rate, describe: perSecond };
const TIME = { of: (a, b) => b.rate / a.rate, describe: ({ rate }) => `${number(1e6 / rate)} µs` };
const P99 = { of: (a, b) => a.p99Ms / b.p99Ms, describe: ({ p99Ms }) => `${number(p99Ms)} ms` };

function compare(what, needs, quantity, { show, target, meets }) {
  const row = (medians) => {
    const [a, b] = needs.map((name) => medians[name]);
    const ratio = quantity.of(a, b);
    const figure = `${show(ratio)}: ${quantity.describe(a)} against ${quantity.describe(b)}`;
    return { what, figure, target, isMet: meets?.(ratio) };
  };
  return { needs, row };
}

const SESSION = ['verify', 'Better Auth get-session'];
const PERMISSION = 'Better Auth has-permission';
const bothStores = (name) => [name, `${name}, small store`];

const thenAndNow = (server) =>
  ['can', 'whoCan'].map((name) =>
    compare(
      `\`${name}\` about the past, against the present, in the store ${server}`,
      [`${name} then, ${server}`, `${name} now, ${server}`],
      TIME,
      atMost(10, times),
    ),
  );

export const COMPARISONS = {
  verify: [
    compare("`/auth/verify` with a permission, against Better Auth's `get-session`", SESSION, RATE, atLeast(20, times)),
    compare('The same, 99th percentile', SESSION, P99, atMost(0.1, percent)),
    compare('`/auth/verify`, against bare `node:http`', ['verify', 'bare node:http'], RATE, { show: percent }),
  ],
  'last-use': [
    compare(
      '`/auth/verify`, against the same with no recording of use',
      ['verify, recording use', 'verify, recording no use'],
      RATE,
      atLeast(0.97, percent),
    ),
  ],
  can: [
    compare("`can`, against Better Auth's `admin/has-permission`", ['can', PERMISSION], RATE, atLeast(6, times)),
    compare(
      'The same, with values written into each query',
      ['can with inline values', PERMISSION],
      RATE,
      atLeast(6, times),
    ),
  ],
  mongodb: [
    compare(
      "`/auth/verify` on MongoDB, against Better Auth's `get-session`",
      ['verify on MongoDB', SESSION[1]],
      RATE,
      atLeast(7, times),
    ),
    compare('`can` on MongoDB, against the same', ['can on MongoDB', SESSION[1]], RATE, atLeast(7, times)),
    compare(
      'A lone `/auth/verify` on MongoDB, against one of 32',
      ['verify on MongoDB, one at a time', 'verify on MongoDB'],
      TIME,
      { show: times },
    ),
  ],
  portals: [
    compare(
      '`/auth/portal/verify` with 1,000 portals, against `/auth/verify`',
      ['portal', 'verify beside portals'],
      RATE,
      atLeast(0.85, percent),
    ),
  ],
  authzen: [
    compare("An AuthZEN evaluation, against Cerbos's", ['evaluation', 'Cerbos evaluation'], RATE, atLeast(3, times)),
    compare(
      'The same with 1,000 portals that each have a policy, against one',
      ['evaluation among 1,000 policies', 'evaluation'],
      RATE,
      atLeast(0.8, percent),
    ),
  ],
  'mongodb-portals': [
    compare(
      '`/auth/portal/verify` on MongoDB, against `/auth/verify` there',
      ['portal on MongoDB', 'verify beside portals on MongoDB'],
      RATE,
      atLeast(0.85, percent),
    ),
  ],
  history: [
    ...thenAndNow('with a past'),
    compare('`can` in the store with a past, against one with none', ['can with a past', 'can'], RATE, {
      show: percent,
    }),
  ],
  'mongodb-history': thenAndNow('with a past on MongoDB'),
  check: [
    compare(
      'One `check` of 1,000 questions, against one `can`, on one connection',
      ['check of 1,000, one at a time', 'can, one at a time'],
      TIME,
      atMost(30, times),
    ),
    compare('The same, on 32 connections', ['check of 1,000', 'can'], TIME, { show: times }),
  ],
  credentials: [
    compare('Repeated Basic, against a cookie', ['verify with Basic', 'verify'], RATE, atLeast(0.5, percent)),
    compare('A token, against a cookie', ['verify with a token', 'verify'], RATE, atLeast(0.5, percent)),
  ],
  'sign-in': [compare('Sign-ins, against raw bcryptjs', ['sign-in', 'raw bcryptjs'], RATE, atLeast(0.85, percent))],
  flood: [
    compare(
      '`/auth/verify` in a flood of sign-ins, against its quiet rate',
      ['verify in a flood', 'verify'],
      RATE,
      atLeast(1 / 3, percent),
    ),
  ],
  scale: ['verify', 'can'].map((name) =>
    compare(`\`${name}\`, against the small store`, bothStores(name), RATE, atLeast(0.8, percent)),
  ),
  search: Object.keys(KEYWORDS).map((name) =>
    compare(`Search for ${name}, against the small store`, bothStores(`search for ${name}`), TIME, atMost(10, times)),
  ),
};

export const USERINFO = compare(
  "Userinfo, against Better Auth's `get-session`",
  ['userinfo', SESSION[1]],
  RATE,
  atLeast(5, times),
);
