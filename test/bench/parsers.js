// Our own parsers on damaged and long inputs: none may fail, and the slowest input of each is timed.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { parseOrRefuse, parsersOf } from '../support/parsers.js';

const INPUTS_PER_DRAW = 100;

/** For each parser, the longest that one input held the event loop. */
export async function parserHolds(folder, { seed, draws }) {
  const parsers = await parsersOf((path) => import(`../../dist/${path}.js`), folder);
  const delay = monitorEventLoopDelay({ resolution: 1 });
  const holds = [];
  delay.enable();
  for (const [name, [inputs, parse]] of Object.entries(parsers)) {
    for (let draw = 0; draw < draws; draw++) {
      for (const input of fc.sample(inputs, { seed: seed * 1000 + draw, numRuns: INPUTS_PER_DRAW, unbiased: true })) {
        await sleep(2);
        delay.reset();
        await sleep(2);
        await parseOrRefuse(parse, input);
        await sleep(2);
        holds.push({ name, heldMs: delay.max / 1e6, describe: () => JSON.stringify(input) });
      }
    }
  }
  delay.disable();
  return holds;
}
