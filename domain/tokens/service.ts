import type { NamedRepository } from '../groups/group-repository.ts';
import { checkLine, checkName } from '../text.ts';

export const MAX_SERVICE_NAME_LENGTH = 128;
export const MAX_DESCRIPTION_LENGTH = 512;

/** A machine account. It holds grants and tokens of its own, and outlives whoever created it. */
export interface Service {
  readonly uid: string;
  readonly name: string;
  readonly description: string | null;
  readonly createdAt: number;
  readonly createdBy: string;
}

export interface ServiceRepository extends NamedRepository<Service> {
  /** False when the service is gone. Without it, a set-up cannot change a description. */
  setDescription?(uid: string, description: string | null): Promise<boolean>;
}

/** Blank means none. */
export function checkDescription(text = ''): string | null {
  return (
    checkLine(text.trim(), { label: 'description', field: 'description', maxLength: MAX_DESCRIPTION_LENGTH }) || null
  );
}

export function checkServiceName(text: string): string {
  return checkName(text, { label: 'serviceName', field: 'name', maxLength: MAX_SERVICE_NAME_LENGTH });
}
