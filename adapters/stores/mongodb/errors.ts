import { MongoBulkWriteError, MongoServerError } from 'mongodb';

const BAD_VALUE = 2;
const NAMESPACE_NOT_FOUND = 26;
const INDEX_NOT_FOUND = 27;
const MAX_TIME_EXPIRED = 50;
const WRITE_CONCERN_TIMEOUT = 64;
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

/** The server stopped waiting, for a majority or for its turn. The write may still be made. */
export function isGivenUp(error: unknown): boolean {
  return error instanceof MongoServerError && (error.code === WRITE_CONCERN_TIMEOUT || error.code === MAX_TIME_EXPIRED);
}

/** To a query whose hint names an index that is not there, or not yet whole. */
export const isBadHint = (error: unknown): boolean => error instanceof MongoServerError && error.code === BAD_VALUE;

export const isNoSuchIndex = (error: unknown): boolean =>
  error instanceof MongoServerError && (error.code === INDEX_NOT_FOUND || error.code === NAMESPACE_NOT_FOUND);
