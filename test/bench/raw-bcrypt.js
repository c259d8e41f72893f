// bcryptjs with nothing around it, on as many threads as the server uses.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { compareSync, hashSync } from 'bcryptjs';
import { PASSWORD, range } from './dataset.js';

/** Checks a second. */
export async function rawBcrypt(threads, seconds) {
  const messages = range(threads, () => once(new Worker(import.meta.filename, { workerData: seconds }), 'message'));
  return { rate: (await Promise.all(messages)).reduce((total, [rate]) => total + rate, 0) };
}

if (!isMainThread) {
  const hash = hashSync(PASSWORD, 10);
  const began = performance.now();
  let checks = 0;
  for (; performance.now() - began < workerData * 1000; checks++) assert(compareSync(PASSWORD, hash));
  parentPort.postMessage((checks * 1000) / (performance.now() - began));
}
