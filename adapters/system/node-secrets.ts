import { hash, randomBytes } from 'node:crypto';
import { v7 } from 'uuid';
import type { Secrets } from '../../domain/system.ts';

export const nodeSecrets: Secrets = {
  newId: () => v7(),
  newSecret: () => randomBytes(32).toString('base64url'),
  digest: (secret) => hash('sha256', secret),
};
