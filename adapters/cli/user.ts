import type { Command } from 'commander';
import { trustedCall } from '../../application/call.ts';
import { hasCode, notFound } from '../../domain/errors.ts';
import { describeStore } from '../container/stores.ts';
import { withStore } from './new-store.ts';
import { type SettingFlags, withSettingFlags } from './options.ts';
import { readNewPassword } from './password-input.ts';

async function passwd(userId: string, options: SettingFlags & { superAdmin?: boolean }): Promise<void> {
  await withStore(options, async ({ useCases, get }) => {
    const input = { userId, password: await readNewPassword(), superAdmin: options.superAdmin ?? false };
    const store = describeStore(get('Settings').store);
    const recovered = await useCases.recoverAccount(input, trustedCall('(shell)')).catch((error: unknown) => {
      // The usual cause is a command run from another folder than the server's.
      throw hasCode(error, 'NOT_FOUND') ? notFound(`${error.message} The store is ${store}.`) : error;
    });
    const asWhat = input.superAdmin ? ' as a super admin' : '';
    console.log(`${recovered.userId} can sign in${asWhat} (${store}).`);
    if (recovered.generatedPassword) console.log(`  Password: ${recovered.generatedPassword}`);
  });
}

export function addUserCommands(program: Command): void {
  const command = program
    .command('user')
    .description('work on accounts from the shell')
    .command('passwd')
    .description('set a password, from a prompt or standard input, and let the account back in')
    .argument('<name>', 'the username')
    .option('--super-admin', 'also make it a super admin, creating it if it is missing');
  withSettingFlags(command, 'store').action(passwd);
}
