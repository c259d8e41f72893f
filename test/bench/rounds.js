// Takes each measurement once a round, so that a slow spell of the machine falls on all of them alike.
import { setTimeout as sleep } from 'node:timers/promises';
import { readSettings } from '../../dist/adapters/container/settings/read-settings.js';
import { rawBcrypt } from './raw-bcrypt.js';
import { median, number } from './report.js';
import { LOAD_NAMES } from './stage.js';

/** In requests. The first lets V8 compile, the caches fill and each first use of the day be stored; the others go once round the sessions. */
const WARM_UP = { first: { requests: 50_000, maxSeconds: 30 }, later: { requests: 10_000, maxSeconds: 12 } };

async function warmUp(load, { requests, maxSeconds }) {
  const end = load.position + requests;
  for (let second = 0; second < maxSeconds && load.position < end; second++) await load.run(1);
}

async function measureLoad(stage, name, seconds, isFirst) {
  const load = await stage.load(name);
  await load.checkSample();
  const isBrief = name.startsWith('search') || name.startsWith('whoCan') || name.endsWith('one at a time');
  if (isBrief && isFirst) await load.run(1);
  if (!isBrief && name !== 'sign-in') await warmUp(load, isFirst ? WARM_UP.first : WARM_UP.later);
  await load.server.settle();
  const result = await load.run(isBrief ? 1 : seconds);
  await load.server.settle();
  return result;
}

async function measureInFlood(stage, seconds) {
  const [flood, verify] = [await stage.load('flood'), await stage.load('verify')];
  await warmUp(verify, WARM_UP.later);
  const [, result] = await Promise.all([flood.run(seconds + 2), sleep(1000).then(() => verify.run(seconds))]);
  await flood.server.settle();
  return result;
}

const OTHERS = {
  'raw bcryptjs': (_, seconds) => rawBcrypt(readSettings({}).bcryptThreads, seconds),
  'verify in a flood': measureInFlood,
};

function describe({ rate, p99Ms, cpuUs }) {
  return `${number(rate)}/s${cpuUs === undefined ? '' : `, p99 ${number(p99Ms)} ms, ${number(cpuUs)} µs of CPU each`}`;
}

/** The median `rate` and `p99Ms` of each name. */
export async function measureInRounds(stage, wanted, { rounds, seconds }) {
  const names = [...LOAD_NAMES, ...Object.keys(OTHERS)].filter((name) => wanted.includes(name));
  const results = new Map(names.map((name) => [name, []]));
  for (let round = 1; round <= rounds; round++) {
    for (const name of names) {
      const result = await (OTHERS[name]?.(stage, seconds) ?? measureLoad(stage, name, seconds, round === 1));
      console.error(`Round ${round}, ${name}: ${describe(result)}`);
      results.get(name).push(result);
    }
  }
  const medians = (all) => ({ rate: median(all.map((it) => it.rate)), p99Ms: median(all.map((it) => it.p99Ms)) });
  return Object.fromEntries([...results].map(([name, all]) => [name, medians(all)]));
}
