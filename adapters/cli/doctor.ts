import type { Command } from 'commander';
import { GatehouseError } from '../../domain/errors.ts';
import type { Finding } from '../../domain/sources/identity-source.ts';
import { describeStore } from '../container/stores.ts';
import { type SettingFlags, withCore, withSettingFlags } from './options.ts';

function report(part: string, { ok, message }: Finding): void {
  console.log(`${ok ? 'ok  ' : 'FAIL'} ${part}: ${message}`);
  if (!ok) process.exitCode = 1;
}

async function doctor(username: string | undefined, flags: SettingFlags): Promise<void> {
  try {
    await withCore(flags, async ({ get }) => {
      await get('Store').ping();
      report('store', { ok: true, message: `${describeStore(get('Settings').store)} answers.` });
    });
  } catch (error) {
    if (!(error instanceof GatehouseError)) throw error;
    report('store', { ok: false, message: error.message });
  }
  // On a store of its own, so that the providers are tried even when the real one is down.
  await withCore({ ...flags, store: 'memory:' }, async ({ get }) => {
    for (const source of get.sources()) {
      for (const finding of (await source.diagnose?.(username)) ?? []) report(source.name, finding);
    }
  });
}

export function addDoctorCommand(program: Command): void {
  const command = program
    .command('doctor')
    .description('try the store and each provider, and say what is wrong')
    .argument('[name]', 'also show what the directory returns for this user');
  withSettingFlags(command, 'profile', 'store', 'policy').action(doctor);
}
