import { afterEach } from '@jest/globals';

const open = [];

/** Closes it when the test ends. */
export function forThisTest(thing) {
  open.push(thing);
  return thing;
}

afterEach(async () => {
  for (const thing of open.splice(0).reverse()) await thing.close();
});
