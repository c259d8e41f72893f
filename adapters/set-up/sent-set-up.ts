// A set-up on its way from a command to a server. Packed, a large one fits in a request of the usual size.
import { promisify } from 'node:util';
import { gunzip, gzipSync } from 'node:zlib';
import { because } from '../../domain/reasons/explanation.ts';
import type { SetUpMistake } from '../../domain/set-up/mistake.ts';
import type { SetUp } from '../../domain/set-up/set-up.ts';
import { pause } from '../system/time-slices.ts';
import { conform } from './conform.ts';
import { MAX_JSON_BYTES, MAX_VALUES } from './limits.ts';
import { setUpSchema } from './schema.ts';

export type Checked =
  | { readonly setUp: SetUp; readonly mistakes?: undefined }
  | { readonly setUp?: undefined; readonly mistakes: readonly SetUpMistake[] };

/** Its JSON, in gzip and then in base64. */
export const pack = (setUp: SetUp): string => gzipSync(JSON.stringify(setUp), { level: 9 }).toString('base64');

/** Parsing takes time for each value and cannot pause, so the marks that stand before values are counted first. */
function hasTooManyValues(json: Buffer): boolean {
  let count = 0;
  for (const mark of Buffer.from(',[{')) {
    for (let at = json.indexOf(mark); at >= 0 && count <= MAX_VALUES; at = json.indexOf(mark, at + 1)) count++;
  }
  return count > MAX_VALUES;
}

const tooLarge = (): Checked => ({
  mistakes: [{ path: [], ...because('setUpTooLarge', { megabytes: MAX_JSON_BYTES / 2 ** 20, most: MAX_VALUES }) }],
});

async function checkShape(sent: unknown): Promise<Checked> {
  const { value, mistakes } = await conform(setUpSchema, sent);
  return mistakes.length > 0 ? { mistakes } : { setUp: value as SetUp };
}

/**
 * The server's check of what a caller sent: an object, or the text that `pack` makes of one. It resolves no reference.
 * Unpacking is work, so call it only for a caller who is signed in.
 */
export async function readSentSetUp(sent: unknown): Promise<Checked> {
  if (typeof sent !== 'string') return checkShape(sent);
  let unpacked: unknown;
  try {
    const json = await promisify(gunzip)(Buffer.from(sent, 'base64'), { maxOutputLength: MAX_JSON_BYTES });
    if (hasTooManyValues(json)) return tooLarge();
    await pause();
    unpacked = JSON.parse(json.toString());
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return tooLarge();
    return { mistakes: [{ path: [], ...because('setUpNotPacked') }] };
  }
  await pause();
  return checkShape(unpacked);
}
