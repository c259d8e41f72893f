import type { Command } from 'commander';
import { describeStore, startServer } from '../container/shell.ts';
import { listen } from '../http/listen.ts';
import { browserHomeOf } from '../http/site.ts';
import { type SettingFlags, settingsOf, withSettingFlags } from './options.ts';
import { untilSignal } from './signals.ts';

async function serve(flags: SettingFlags): Promise<void> {
  const settings = settingsOf(flags);
  const gatehouse = await startServer({ settings });
  try {
    // A busy port must not use up the password that is shown only once.
    const listener = await listen(gatehouse.http, settings.host, settings.port, async () => {
      await gatehouse.createFirstAdmin(console.log);
      await gatehouse.applyConfig();
    });
    const stopped = untilSignal();
    const publicly = settings.publicUrl ? `, public at ${settings.publicUrl.href}` : '';
    console.log(`Gatehouse is listening on ${listener.url}${publicly}`);
    console.log(`  Profile: ${settings.profile.join(',')}\n  Store:   ${describeStore(settings.store)}`);
    const home = browserHomeOf(listener.url);
    if (!settings.publicUrl && home !== listener.url) console.log(`Open ${home} in a browser.`);
    await stopped;
    await listener.close();
  } finally {
    await gatehouse.close();
  }
}

export function addServeCommand(program: Command): void {
  const command = program.command('serve').description('run the server');
  withSettingFlags(command, 'profile', 'host', 'port', 'store', 'publicUrl', 'policy').action(serve);
}
