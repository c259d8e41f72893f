import { setTimeout as sleep } from 'node:timers/promises';
import { BulkHasher } from '../../../application/transfer/bulk-hasher.ts';
import { ImportUsers } from '../../../application/transfer/import-users.ts';
import { UserWriter } from '../../../application/transfer/user-writer.ts';
import type { UserFileReader } from '../../../domain/transfer/user-file.ts';
import type { Get } from '../bindings.ts';

// The readers are loaded on demand, so that start-up does not pay for their parsers and drivers.
const userFiles: UserFileReader = {
  read: async (bytes, options) => (await import('../../import/user-file.ts')).readUserFile(bytes, options),
};

const userWriter = (get: Get) =>
  new UserWriter(
    get('AccountBook'),
    get('GroupRepository'),
    get('MembershipRepository'),
    new BulkHasher(get('PasswordHasher'), get('Settings').bcryptThreads, sleep),
    get('AuditTrail'),
    get('Clock'),
    get('Secrets'),
  );

export const transferUseCases = (get: Get) => ({
  importUsers: new ImportUsers(userFiles, get('PasswordRules'), get('AccountBook'), userWriter(get), get('AuditTrail')),
});
