import { setTimeout as sleep } from 'node:timers/promises';
import { AccountImporter } from '../../../application/transfer/apollo/account-importer.ts';
import { AppImporter } from '../../../application/transfer/apollo/app-importer.ts';
import { GrantImporter } from '../../../application/transfer/apollo/grant-importer.ts';
import { ImportApollo, type Importers } from '../../../application/transfer/apollo/import-apollo.ts';
import { ReadImporter } from '../../../application/transfer/apollo/read-importer.ts';
import { ServiceImporter } from '../../../application/transfer/apollo/service-importer.ts';
import { TokenImporter } from '../../../application/transfer/apollo/token-importer.ts';
import { BackUp } from '../../../application/transfer/back-up.ts';
import { BulkHasher } from '../../../application/transfer/bulk-hasher.ts';
import { BulkInviter } from '../../../application/transfer/bulk-inviter.ts';
import { ImportUsers } from '../../../application/transfer/import-users.ts';
import { ListFileColumns } from '../../../application/transfer/list-file-columns.ts';
import { Restore } from '../../../application/transfer/restore.ts';
import { UserWriter } from '../../../application/transfer/user-writer.ts';
import type { ApolloConnector } from '../../../domain/transfer/apollo-database.ts';
import type { BackupFiles, Collections } from '../../../domain/transfer/backup.ts';
import type { UserFileReader } from '../../../domain/transfer/user-file.ts';
import type { Get } from '../bindings.ts';

// The readers are loaded on demand, so that start-up does not pay for their parsers and drivers.
const userFiles: UserFileReader = {
  read: async (bytes, options) => (await import('../../transfer/users/user-file.ts')).readUserFile(bytes, options),
  columnsOf: async (bytes, options) => (await import('../../transfer/users/user-file.ts')).readColumns(bytes, options),
};
const apollo: ApolloConnector = {
  open: async (url, password) => (await import('../../transfer/apollo/apollo-mysql.ts')).openApolloMysql(url, password),
};
const backupFiles: BackupFiles = {
  write: async (path, at, batches) =>
    (await import('../../transfer/backup/backup-writer.ts')).writeBackup(path, at, batches),
  open: async (path) => (await import('../../transfer/backup/backup-reader.ts')).openBackup(path),
};

const collections = (get: Get): Collections => ({
  users: get('UserRepository'),
  groups: get('GroupRepository'),
  services: get('ServiceRepository'),
  resources: get('ResourceRepository'),
  portals: get('PortalRepository'),
  keys: get('SigningKeyRepository'),
  bookmarks: get('BookmarkRepository'),
  grants: get('GrantRepository'),
  tokens: get('TokenRepository'),
  requests: get('RequestRepository'),
  facts: get('FactRepository'),
  history: get('HistoryRepository'),
  audit: get('AuditLog'),
});

function importers(get: Get): Importers {
  const [policy, audit, clock, secrets] = [get('AccessPolicy'), get('AuditTrail'), get('Clock'), get('Secrets')];
  return {
    accounts: new AccountImporter(get('UserRepository'), get('AccountManager'), get('SuperAdmins'), audit, clock),
    services: new ServiceImporter(get('ServiceRepository'), audit, clock),
    apps: new AppImporter(policy, get('ResourceRepository'), get('GrantRepository'), audit, clock),
    grants: new GrantImporter(policy, get('GrantRepository'), clock, secrets),
    reads: new ReadImporter(policy, get('GrantRepository'), clock, secrets),
    tokens: new TokenImporter(
      policy,
      get('TokenRepository'),
      get('GrantRepository'),
      get('Facts'),
      audit,
      clock,
      secrets,
    ),
  };
}

const userWriter = (get: Get) =>
  new UserWriter(
    get('AccountManager'),
    get('GroupRepository'),
    get('MembershipRepository'),
    new BulkHasher(get('PasswordHasher'), get('Settings').bcryptThreads, sleep),
    get('NewPasswords'),
    get('HistoryKeeper'),
    get('AuditTrail'),
    get('Clock'),
    get('Secrets'),
    get('Scheduler'),
  );

export const transferUseCases = (get: Get) => ({
  listFileColumns: new ListFileColumns(userFiles),
  importUsers: new ImportUsers(
    userFiles,
    get('PasswordRules'),
    get('AccountManager'),
    userWriter(get),
    new BulkInviter(get('AccountManager'), get('PasswordLinks')),
    get('Settings').strict,
    get('AuditTrail'),
    get('Scheduler'),
  ),
  importApollo: new ImportApollo(
    apollo,
    importers(get),
    get('AccessPolicy'),
    get('BookmarkRepository'),
    get('PasswordHasher'),
    get('AuditTrail'),
    get('Secrets'),
    get('Facts'),
    get('Clock'),
  ),
  backUp: new BackUp(collections(get), backupFiles, get('AuditTrail'), get('Clock')),
  restore: new Restore(
    collections(get),
    get('BookmarkRepository'),
    backupFiles,
    get('AuditLog'),
    get('AuditTrail'),
    get('HistoryBook'),
    get('FactMigration'),
  ),
});
