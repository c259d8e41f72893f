import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The parts of a built checkout, a release's or this one, by which it is described and its stores are filled. */
export async function loadBuild(root) {
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const modules = [
    'container/container.js',
    'container/start.js',
    'container/settings/definitions.js',
    'container/settings/read-settings.js',
    'container/settings/setting.js',
    'http/listen.js',
    '../application/use-case/call.js',
  ];
  const parts: any = {};
  for (const path of modules) Object.assign(parts, await import(join(root, 'dist/adapters', path)));
  const run = (args, nodeFlags = []) =>
    execFileSync(process.execPath, [...nodeFlags, join(root, manifest.bin.gatehouse), ...args], {
      cwd: tmpdir(),
      env: {},
      encoding: 'utf8',
    });
  return { ...parts, root, manifest, run };
}
