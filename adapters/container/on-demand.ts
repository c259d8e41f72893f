// These are loaded on first use, so that start-up does not pay for their parsers and drivers.
import type { ApolloConnector } from '../../domain/transfer/apollo-database.ts';
import type { ApolloRoleConnector } from '../../domain/transfer/apollo-roles.ts';
import type { BackupFiles } from '../../domain/transfer/backup.ts';
import type { UserFileReader } from '../../domain/transfer/user-file.ts';

const userFileReader: UserFileReader = {
  read: async (...args) => (await import('../transfer/users/user-file.ts')).readUserFile(...args),
  columnsOf: async (...args) => (await import('../transfer/users/user-file.ts')).readColumns(...args),
};

const apolloConnector: ApolloConnector = {
  open: async (...args) => (await import('../transfer/apollo/apollo-mysql.ts')).openApolloMysql(...args),
};

const apolloRoleConnector: ApolloRoleConnector = {
  open: async (...args) => (await import('../transfer/apollo/role-table.ts')).openRoleTable(...args),
};

const backupFiles: BackupFiles = {
  write: async (...args) => (await import('../transfer/backup/backup-writer.ts')).writeBackup(...args),
  open: async (path) => (await import('../transfer/backup/backup-reader.ts')).openBackup(path),
};

export const onDemand = { userFileReader, apolloConnector, apolloRoleConnector, backupFiles };
