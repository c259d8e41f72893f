import { Command } from 'commander';
import { GatehouseError } from '../../domain/errors.ts';
import { packageVersion } from '../system/package-root.ts';
import { addBackupCommands } from './backup.ts';
import { addDoctorCommand } from './doctor.ts';
import { addImportApolloCommand } from './import-apollo.ts';
import { addImportUsersCommand } from './import-users.ts';
import { addKeyCommands } from './keys.ts';
import { addReportCommand } from './report.ts';
import { addServeCommand } from './serve.ts';
import { addSetUpCommands } from './set-up/commands.ts';
import { addSyncCommand } from './sync-apollo.ts';
import { addUserCommands } from './user.ts';

export function newProgram(): Command {
  const program = new Command('gatehouse')
    .description(
      "Sign-in and permissions for a company's internal portals.\nSettings come from GATEHOUSE_… variables and .env.",
    )
    .version(packageVersion());

  for (const addCommands of [addServeCommand, addUserCommands, addKeyCommands, addDoctorCommand]) addCommands(program);
  const imports = program.command('import').description('bring in users from a file, or all of an Apollo portal');
  addImportUsersCommand(imports);
  addImportApolloCommand(imports);
  addSyncCommand(program);
  addSetUpCommands(program);
  addReportCommand(program);
  addBackupCommands(program);
  return program;
}

export function reportFailure(error: unknown): void {
  console.error(error instanceof GatehouseError ? `gatehouse: ${error.message}` : error);
  process.exitCode = 1;
}
