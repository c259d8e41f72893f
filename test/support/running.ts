import { atEnd } from './for-this-test.ts';
import { startGatehouse } from './gatehouse.ts';

export { atEnd, ownFolder } from './for-this-test.ts';

/** A server in this process, for the current test. */
export async function ownServer(options?) {
  const server = await startGatehouse(options);
  atEnd(server.close);
  return server;
}
