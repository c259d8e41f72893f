import { GatehouseError } from '../../domain/errors.ts';
import type { Finding } from '../../domain/sources/identity-source.ts';

/** Runs one check of `gatehouse doctor`, which returns what it found or rejects with what is wrong. */
export async function findingOf(check: () => Promise<string>): Promise<Finding> {
  try {
    return { ok: true, message: await check() };
  } catch (error) {
    if (!(error instanceof GatehouseError)) throw error;
    const { message } = error.cause instanceof Error ? error.cause : error;
    const isUntrusted = /self.signed|unable to (verify|get)/.test(message);
    return { ok: false, message: isUntrusted ? `${message} For a private CA, set the profile's CA_FILE.` : message };
  }
}
