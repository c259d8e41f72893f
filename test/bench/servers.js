// Starts each server in a process of its own, and reads what it costs from Linux's /proc.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PASSWORD } from './dataset.js';

const BIN = join(import.meta.dirname, '../../dist/adapters/cli/main.js');
const PEER = join(import.meta.dirname, 'peer');
const START_TIMEOUT_MS = 60_000;
const TICK_MS = 10;

const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GATEHOUSE_')));
const children = new Set();

process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});

/** Like `spawn`, for a process that must not outlive the benchmark. */
export function spawnChild(command, args, options) {
  const child = spawn(command, args, options);
  children.add(child);
  return child.on('close', () => children.delete(child));
}

export class Server {
  constructor(child, url, startMs) {
    Object.assign(this, { child, url, startMs });
    let lastWords = '';
    child.stderr.on('data', (text) => (lastWords = (lastWords + text).slice(-3000)));
    // Otherwise the benchmark would wait for an answer that never comes.
    child.on('close', (code, signal) => {
      if (!child.killed) throw new Error(`A server ended by itself (${signal ?? code}):\n${lastWords}`);
    });
  }

  /** Of all its threads. */
  cpuMs() {
    const fields = readFileSync(`/proc/${this.child.pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) * TICK_MS;
  }

  /** Resident, in millions of bytes. */
  megabytes() {
    return (/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${this.child.pid}/status`, 'utf8'))[1] * 1024) / 1e6;
  }

  /** Waits for work that outlasts its requests, such as queued passwords, so that it is not charged to the next run. */
  async settle() {
    for (let tries = 0; tries < 150; tries++) {
      const before = this.cpuMs();
      await sleep(100);
      if (this.cpuMs() - before <= TICK_MS) return;
    }
  }

  /** Since the last call, in milliseconds. For a server that was started with `isProbed`. */
  async longestHold() {
    this.child.send('?');
    return (await once(this.child, 'message'))[0];
  }

  async stop() {
    if (this.child.kill()) await once(this.child, 'close');
  }
}

function startNode(args, { cwd, env, stdio }) {
  const began = performance.now();
  const child = spawnChild(process.execPath, args, {
    cwd,
    stdio,
    env: { ...inherited, NODE_ENV: 'production', ...env },
  });
  let output = '';
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`${args.join(' ')} did not start:\n${output}`));
    const read = (text) => {
      output += text;
      const [, url] = /listening on (http:\S+)/.exec(output) ?? [];
      if (!url) return;
      for (const stream of [child.stdout, child.stderr]) stream.off('data', read).resume();
      resolve(new Server(child, url, performance.now() - began));
    };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', read);
    child.on('close', fail);
    setTimeout(fail, START_TIMEOUT_MS).unref();
  });
}

/** With the default settings. With `profileFolder`, it leaves a CPU profile there when it stops. */
export function startGatehouse(store, { folder, profileFolder, isProbed, recordsNoUse, settings }) {
  const flags = profileFolder ? ['--cpu-prof', `--cpu-prof-dir=${profileFolder}`] : [];
  const env = { GATEHOUSE_STORE: store, GATEHOUSE_PORT: '0', GATEHOUSE_ADMIN_PASSWORD: PASSWORD, ...settings };
  if (isProbed) flags.push('--import', join(import.meta.dirname, 'loop-probe.js'));
  if (recordsNoUse) flags.push('--import', join(import.meta.dirname, 'no-use-recording.js'));
  return startNode([...flags, BIN, 'serve'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'pipe', isProbed ? 'ipc' : 'ignore'],
  });
}

export const startBare = ({ folder }) => startNode([join(import.meta.dirname, 'bare.js')], { cwd: folder });

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json')));

export const pinnedVersion = (folder, name) => manifestIn(folder).dependencies[name];

/** Installs the peer's folder unless it has the pinned version of this package. Returns the package's folder. */
export function installPeer(folder, name) {
  const installed = join(folder, 'node_modules', name);
  if (!existsSync(installed) || manifestIn(installed).version !== pinnedVersion(folder, name)) {
    execFileSync('npm', ['ci', '--prefix', folder, '--no-audit', '--no-fund'], {
      cwd: folder,
      stdio: ['ignore', 2, 2],
    });
  }
  return installed;
}

export const peerVersion = () => pinnedVersion(PEER, 'better-auth');

export function startPeer({ folder }) {
  installPeer(PEER, 'better-auth');
  const env = { BETTER_AUTH_TELEMETRY: '0' };
  // A run may start it more than once, and each start seeds a new file.
  const file = join(mkdtempSync(join(folder, 'peer-')), 'peer.db');
  return startNode([join(PEER, 'server.js'), file], { cwd: folder, env });
}
