// Stands in for `docker run` and `docker exec`, on an image from build.ts.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { freePort, startChild, startServer } from '../../../support/processes.ts';
import { IS_ROOT, variablesOf } from './build.ts';

/** As Docker does, it fills a new volume with what the image has at that path, owner and mode too. */
function mount(root, path, volumes) {
  const volume = join(volumes, path);
  if (!existsSync(volume)) {
    mkdirSync(dirname(volume), { recursive: true });
    execFileSync('cp', ['--archive', join(root, path), volume]);
  }
  rmSync(join(root, path), { recursive: true });
  symlinkSync(volume, join(root, path));
}

/** Its files are a new copy of the image at `root`. Only those under `volumes` can be shared with another container. */
export async function runContainer(image, { root, volumes, settings = {} }) {
  execFileSync('cp', ['--archive', '--link', image.root, root]);
  for (const path of image.volumes) mount(root, path, volumes);
  const port = await freePort();
  const options = {
    cwd: join(root, image.workdir),
    // It shares this machine's network, so it keeps to loopback and a free port.
    env: { ...variablesOf(image, root), ...settings, GATEHOUSE_HOST: '127.0.0.1', GATEHOUSE_PORT: `${port}` },
    ...(IS_ROOT && image.user),
  };
  const [command, ...args] = [...image.entrypoint, ...image.cmd];
  const server = await startServer(command, args, port, options);

  async function exec([program, ...rest], input = '') {
    const child = startChild(program, rest, { ...options, stdio: 'pipe' });
    child.process.stdin.on('error', () => {}).end(input);
    return { code: await child.ended, output: child.output() };
  }
  return { ...server, port, url: `http://127.0.0.1:${port}`, exec, checkHealth: () => exec(image.healthCheck) };
}
