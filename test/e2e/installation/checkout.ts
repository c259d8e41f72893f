// What the tests of installation share. They need git, tar and the npm registry.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { REPO_ROOT } from '../../support/processes.ts';

export const LONG_MS = 15 * 60_000;

/** Without what `npm test` adds, which describes the checkout. */
export const cleanEnvironment = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(GATEHOUSE_|NODE_ENV|npm_(package|lifecycle|config_(local_prefix|loglevel)))/.test(name),
    ),
  );

/** Gives `run(cwd, command, ...args)`, which rejects with the output of a command that fails. */
export const runnerWith =
  (env) =>
  (cwd, command, ...args) =>
    promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 24 }).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });

const run = runnerWith(cleanEnvironment());

/** The working tree as it is now, without what git ignores, so that nothing is built in the checkout itself. */
export async function copyWorkingTree(target) {
  const { stdout } = await run(REPO_ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0').filter((name) => name && existsSync(join(REPO_ROOT, name)))) {
    cpSync(join(REPO_ROOT, file), join(target, file));
  }
}

/**
 * With the variables that this returns, install scripts run as usual, but better-sqlite3's finds the checkout's addon
 * as a prebuilt one and need not compile.
 */
export async function offerBuiltAddon(target) {
  const addon = join(REPO_ROOT, 'node_modules/better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(addon, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await run(addon, 'tar', '-czhf', join(target, name), 'build/Release/better_sqlite3.node');
  return { npm_config_better_sqlite3_local_prebuilds: target };
}
