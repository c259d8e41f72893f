import { setTimeout as sleep } from 'node:timers/promises';
import { AccountMover } from '../../../application/transfer/apollo/account-mover.ts';
import { AppMover } from '../../../application/transfer/apollo/app-mover.ts';
import { GrantMover } from '../../../application/transfer/apollo/grant-mover.ts';
import { ImportApollo, type Movers } from '../../../application/transfer/apollo/import-apollo.ts';
import { ServiceMover } from '../../../application/transfer/apollo/service-mover.ts';
import { TokenMover } from '../../../application/transfer/apollo/token-mover.ts';
import { BackUp } from '../../../application/transfer/back-up.ts';
import { BulkHasher } from '../../../application/transfer/bulk-hasher.ts';
import { ImportUsers } from '../../../application/transfer/import-users.ts';
import { Restore } from '../../../application/transfer/restore.ts';
import { UserWriter } from '../../../application/transfer/user-writer.ts';
import type { ApolloConnector } from '../../../domain/transfer/apollo-database.ts';
import type { BackupFiles, Collections } from '../../../domain/transfer/backup.ts';
import type { UserFileReader } from '../../../domain/transfer/user-file.ts';
import type { Get } from '../bindings.ts';

// The readers are loaded on demand, so that start-up does not pay for their parsers and drivers.
const userFiles: UserFileReader = {
  read: async (bytes, options) => (await import('../../transfer/users/user-file.ts')).readUserFile(bytes, options),
};
const apollo: ApolloConnector = {
  open: async (url, password) => (await import('../../transfer/apollo/apollo-mysql.ts')).openApolloMysql(url, password),
};
const backupFiles: BackupFiles = {
  write: async (path, at, batches) => (await import('../../transfer/backup/backup-writer.ts')).writeBackup(path, at, batches),
  open: async (path) => (await import('../../transfer/backup/backup-reader.ts')).openBackup(path),
};

const collections = (get: Get): Collections => ({
  users: get('UserRepository'),
  groups: get('GroupRepository'),
  services: get('ServiceRepository'),
  resources: get('ResourceRepository'),
  grants: get('GrantRepository'),
  tokens: get('TokenRepository'),
  audit: get('AuditLog'),
});

function movers(get: Get): Movers {
  const [policy, audit, clock, secrets] = [get('AccessPolicy'), get('AuditTrail'), get('Clock'), get('Secrets')];
  return {
    accounts: new AccountMover(
      get('UserRepository'),
      get('AccountBook'),
      get('AuthorityBook'),
      get('SuperAdmins'),
      audit,
      clock,
    ),
    services: new ServiceMover(get('ServiceRepository'), audit, clock),
    apps: new AppMover(policy, get('ResourceRepository'), get('GrantRepository'), audit, clock),
    grants: new GrantMover(policy, get('GrantRepository'), clock, secrets),
    tokens: new TokenMover(policy, get('TokenRepository'), get('AuditLog'), audit, clock, secrets),
  };
}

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
  importApollo: new ImportApollo(
    apollo,
    movers(get),
    get('AccessPolicy'),
    get('PasswordHasher'),
    get('AuditTrail'),
    get('Secrets'),
  ),
  backUp: new BackUp(collections(get), backupFiles, get('AuditTrail'), get('Clock')),
  restore: new Restore(collections(get), backupFiles, get('AuditLog'), get('AuditTrail')),
});
