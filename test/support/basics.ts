// What a core and a server under test have in common.

import { BcryptHasher } from '../../adapters/credentials/bcrypt/bcrypt-hasher.ts';
import { remembering } from './remembering-hasher.ts';

export const ADMIN_PASSWORD = 'the first of many doors';
export const PASSWORD = 'a lantern in the yard';

export const TEST_SETTINGS = { store: 'memory:', adminPassword: ADMIN_PASSWORD, bcryptCost: 4, logLevel: 'silent' };

const { kept } = globalThis.inWorker;

/** Starting a bcrypt thread takes longer than most tests, so servers share theirs unless a setting is about them. */
export function hasherFor(given) {
  if (Object.keys(given).some((name) => /^(bcrypt|metrics)/.test(name))) return {};
  kept.hasher ??= new BcryptHasher({ cost: TEST_SETTINGS.bcryptCost, threads: 2, queue: 64 });
  return { PasswordHasher: remembering(kept.hasher) };
}

/** Pass it as the override `Clock`. */
export class TestClock {
  time = Date.now();
  now = () => this.time;

  advance(ms) {
    this.time += ms;
  }
}
