import { setImmediate as nextTurn } from 'node:timers/promises';

const { kept } = globalThis.inWorker;
kept.hashes ??= new Map();
kept.verdicts ??= new Map();

/**
 * Thousands of tests hash the same few passwords, so a worker keeps what the real hasher has answered. As with a salt, one
 * server never gets the same hash twice. A spy on it sees that server's calls alone.
 */
export function remembering(hasher) {
  const taken = new Map();
  return Object.assign(Object.create(hasher), {
    async hash(password) {
      const nth = taken.get(password) ?? 0;
      taken.set(password, nth + 1);
      const key = `${nth} ${password}`;
      kept.hashes.set(key, kept.hashes.get(key) ?? (await hasher.hash(password)));
      return nextTurn(kept.hashes.get(key));
    },
    async verify(password, hash) {
      const key = `${hash} ${password}`;
      kept.verdicts.set(key, kept.verdicts.get(key) ?? (await hasher.verify(password, hash)));
      return nextTurn(kept.verdicts.get(key));
    },
  });
}
