import { afterEach } from '@jest/globals';
import { tempFolder } from './processes.ts';

const cleanUps: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Runs it when the current test ends, however that ends. The latest goes first. */
export const atEnd = (cleanUp: () => unknown): void => void cleanUps.push(cleanUp);

/** Closes it when the test ends. */
export function forThisTest(thing) {
  atEnd(() => thing.close());
  return thing;
}

/** The path of an empty folder, for the current test. */
export async function ownFolder(): Promise<string> {
  const folder = await tempFolder();
  atEnd(folder.remove);
  return folder.path;
}
