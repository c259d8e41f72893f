import type { Command } from 'commander';
import { trustedCall } from '../../application/call.ts';
import { describeStore } from '../container/stores.ts';
import { type SettingFlags, withCore, withSettingFlags } from './options.ts';
import { readNewPassword } from './password-input.ts';

async function passwd(userId: string, options: SettingFlags & { superAdmin?: boolean }): Promise<void> {
  await withCore(options, async ({ useCases, get }) => {
    const input = { userId, password: await readNewPassword(), superAdmin: options.superAdmin ?? false };
    const recovered = await useCases.recoverAccount(input, trustedCall('(shell)'));
    const asWhat = input.superAdmin ? ' as a super admin' : '';
    console.log(`${recovered.userId} can sign in${asWhat} (${describeStore(get('Settings').store)}).`);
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
