import { MongoBulkWriteError, MongoServerError } from 'mongodb';
import { unavailable } from '../../../domain/errors.ts';

const DUPLICATE_KEY = 11000;

export const isDuplicate = (error: unknown): boolean =>
  error instanceof MongoServerError && error.code === DUPLICATE_KEY;

/** The places in a batch whose unique keys were taken. Any other failure is thrown on. */
export function duplicatesIn(error: unknown): Set<number> {
  if (!(error instanceof MongoBulkWriteError) || error.result.getWriteConcernError()) throw error;
  const refusals = [error.writeErrors].flat();
  if (refusals.length === 0 || refusals.some(({ code }) => code !== DUPLICATE_KEY)) throw error;
  return new Set(refusals.map(({ index }) => index));
}

/** Runs a call to the driver. Whatever goes wrong, its outcome is unknown, so the store is unavailable. */
export type Reach = <T>(call: () => Promise<T>) => Promise<T>;

/** The driver times each stage of a call apart, and retries, so only a timer of our own bounds the whole. */
export function reachWithin(timeoutMs: number): Reach {
  return async (call) => {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`MongoDB did not answer within ${timeoutMs} ms.`)), timeoutMs);
    });
    try {
      return await Promise.race([call(), timeout]);
    } catch (error) {
      throw unavailable('The store is not answering. Try again shortly.', error);
    } finally {
      clearTimeout(timer);
    }
  };
}
