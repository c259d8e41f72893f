// Where plan, apply and export work: on the store, or on a running server.
import { existsSync } from 'node:fs';
import { OperatorError } from '../../../domain/operator-error.ts';
import { settingsWithoutDotEnv } from '../../container/settings/environment.ts';
import { readSettings } from '../../container/settings/read-settings.ts';
import { type Shell, sqliteFileOf } from '../../container/shell.ts';
import { isProtected } from '../../system/protected-url.ts';
import { withStore } from '../new-store.ts';
import { type StoreFlags, settingsOf } from '../options.ts';

export type Target = Pick<Shell['useCases'], 'planSetUp' | 'applySetUp' | 'exportSetUp'>;

export interface TargetFlags extends StoreFlags {
  readonly url?: string;
  readonly allowPlain?: boolean;
}

function serverAt(text: string, allowPlain = false): URL {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search)
    throw new OperatorError(
      "--url takes Gatehouse's public URL, such as https://gatehouse.example.com. The token goes in GATEHOUSE_TOKEN.",
    );
  if (allowPlain || isProtected(url)) return url;
  throw new OperatorError(
    `The token and the secrets would travel to ${url.host} in the clear. Use https, or add --allow-plain.`,
  );
}

export function isStoreMissing(flags: TargetFlags): boolean {
  const file = flags.url === undefined && sqliteFileOf(settingsOf(flags).store);
  return Boolean(file && !existsSync(file));
}

export async function withTarget<T>(flags: TargetFlags, work: (target: Target) => Promise<T>): Promise<T> {
  if (flags.url === undefined) {
    // A job that has lost its --url would otherwise succeed, on a new store of its own.
    if (settingsOf(flags).token && !flags.store && isStoreMissing(flags))
      throw new OperatorError(
        'GATEHOUSE_TOKEN is set, but no server is named. Add --url, or --store to work on a store.',
      );
    return withStore(flags, ({ useCases }) => work(useCases));
  }
  const url = serverAt(flags.url, flags.allowPlain);
  // In CI, the working folder is the pull request's.
  const { token, outboundProxy } = readSettings(settingsWithoutDotEnv(process.env));
  const { RemoteSetUps } = await import('../../set-up/remote.ts');
  const server = new RemoteSetUps(url, token, outboundProxy);
  return work(server).finally(() => server.close());
}
