import { rm, writeFile } from 'node:fs/promises';
import { basic, Client } from '../../support/client.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { tempFolder } from '../../support/processes.ts';
import { addViewer, serveOn, signInAdmin, statusOf, VERIFY } from './scene.ts';

const DISK_MB = 8;

test('a full disk refuses writes with 503, signs nobody out, and recovers', async () => {
  const folder = await tempFolder();
  // A small disk that only the server sees, in a mount namespace of its own.
  const mount = `mount -t tmpfs -o size=${DISK_MB}m gatehouse "$0" && exec "$@"`;
  const wrap = ['unshare', '--map-root-user', '--mount', 'sh', '-c', mount, folder.path];
  const server = await serveOn(`sqlite:${folder.path}/gatehouse.db`, {}, { wrap });
  try {
    const admin = await signInAdmin(server);
    const { viewer } = await addViewer(admin);
    const filler = `/proc/${server.child.pid}/root${folder.path}/filler`;
    await expect(writeFile(filler, Buffer.alloc(DISK_MB << 20))).rejects.toMatchObject({ code: 'ENOSPC' });

    const createGroup = 'mutation { createGroup(name: "ops") { name } }';
    const refused = await admin.graphql(createGroup);
    expect([refused.status, refused.code, refused.errors[0].message]).toEqual([
      503,
      'UNAVAILABLE',
      expect.stringContaining('disk is full'),
    ]);
    expect(await statusOf(viewer, VERIFY)).toBe(200);
    expect(await statusOf(viewer, '/auth/verify?permission=AssignRole&app=shop')).toBe(403);

    // Failures cannot be counted now, so a right password must look the same as a wrong one, however often it is tried.
    for (const password of ['a wrong guess', PASSWORD, PASSWORD]) {
      expect(await statusOf(new Client(server.url, { authorization: basic('viewer', password) }), VERIFY)).toBe(503);
      expect(await statusOf(new Client(server.url), '/signin', { form: { username: 'viewer', password } })).toBe(503);
    }

    await rm(filler);
    expect(await admin.data(createGroup)).toEqual({ createGroup: { name: 'ops' } });
    expect(await statusOf(viewer, VERIFY)).toBe(200);
  } finally {
    await server.stop();
    await folder.remove();
  }
});
