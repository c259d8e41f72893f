import { setTimeout as sleep } from 'node:timers/promises';

/** Tries until the call neither fails nor gives something false, and throws its last failure when time is up. */
export async function eventually<T>(call: () => Promise<T>, timeoutMs = 90_000): Promise<T> {
  for (const deadline = Date.now() + timeoutMs; ; await sleep(100)) {
    try {
      const result = await call();
      if (result) return result;
      throw new Error(`It never came true: ${call}`);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
