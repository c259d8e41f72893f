import { startGatehouse } from './gatehouse.ts';
import { tempFolder } from './processes.ts';

const cleanUps: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Runs it when the current test ends, however that ends. The latest goes first. */
export const atEnd = (cleanUp: () => unknown): void => void cleanUps.push(cleanUp);

/** A server in this process, for the current test. */
export async function ownServer(options?) {
  const server = await startGatehouse(options);
  atEnd(server.close);
  return server;
}

/** The path of an empty folder, for the current test. */
export async function ownFolder(): Promise<string> {
  const folder = await tempFolder();
  atEnd(folder.remove);
  return folder.path;
}
