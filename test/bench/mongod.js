import { once } from 'node:events';
import { register } from 'node:module';
import { spawnChild } from './servers.js';

/** Room for the large store and its indexes. */
const CACHE_GB = 2;

/** A standalone server on the data in this folder. */
export async function startMongod(folder) {
  register('../support/typescript-hooks.mjs', import.meta.url);
  const { mongodCommand } = await import('../support/mongodb.ts');
  const { freePort, waitForPort } = await import('../support/processes.ts');
  const port = await freePort();
  const child = spawnChild(...mongodCommand(port, folder, { cacheGb: CACHE_GB }), { stdio: 'ignore' });
  await waitForPort(port);
  return {
    port,
    url: `mongodb://127.0.0.1:${port}/gatehouse`,
    async stop() {
      if (child.kill()) await once(child, 'close');
    },
  };
}
