import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../dist/adapters/cli/main.js', import.meta.url));

const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GATEHOUSE_')));

/** Starts the built command. `wrap` goes before it, such as ['prlimit', '--fsize=1000']. */
export function spawnCli(args, { env = {}, cwd = tmpdir(), input = '', wrap = [] } = {}) {
  const [command, ...rest] = [...wrap, process.execPath, BIN, ...args];
  const child = spawn(command, rest, { cwd, env: { ...inherited, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  return { child, output, ended };
}

/** Runs it to its end: { code, stdout, stderr }. */
export const runCli = (args, options?) => spawnCli(args, options).ended;

/** `gatehouse serve` in a process of its own, on a free port unless GATEHOUSE_PORT is given. */
export async function serveCli({ args = [], env = {}, ...options }: any = {}) {
  const { child, output, ended } = spawnCli(['serve', ...args], { ...options, env: { GATEHOUSE_PORT: '0', ...env } });
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const [, address] = /listening on (http:\/\/[^\s,]+)/.exec(output.stdout) ?? [];
      if (address) resolve(address);
    });
    ended.then(({ stderr }) => reject(new Error(`The server did not start: ${stderr}`)));
  });
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { url, child, output, stop, printedPassword: /Password: (\S+)/.exec(output.stdout)?.[1] };
}
