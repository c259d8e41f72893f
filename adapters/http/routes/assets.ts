import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { refusal } from '../../../domain/errors.ts';
import { packagePath } from '../../system/package-root.ts';
import { contentPolicy } from '../security-headers.ts';
import { type StaticContent, sendStatic, staticContent } from '../static-content.ts';
import type { Routes } from '../web.ts';

const FOLDERS = [packagePath('adapters/http/assets'), packagePath('dist/console')];

const TYPES: Readonly<Record<string, string>> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

/** The files are listed at start and found by name, so a request's path never reaches the file system. */
export const assetRoutes: Routes = (app, { brand: { logo } }) => {
  const assets = new Map<string, () => Promise<StaticContent>>();
  for (const folder of FOLDERS.filter(existsSync)) {
    for (const name of readdirSync(folder)) {
      const type = TYPES[extname(name)];
      let content: StaticContent | undefined;
      if (type)
        assets.set(name, async () => (content ??= await staticContent(type, await readFile(join(folder, name)))));
    }
  }
  if (logo) {
    const content = staticContent(logo.type, logo.bytes);
    app.get('/assets/logo', { config: { caller: 'ignored' } }, async (_, reply) =>
      // An SVG file can hold scripts.
      sendStatic(
        reply.header(
          'content-security-policy',
          contentPolicy("default-src 'none'", "style-src 'unsafe-inline'", 'sandbox'),
        ),
        await content,
      ),
    );
  }
  app.get<{ Params: { name: string } }>('/assets/:name', { config: { caller: 'ignored' } }, async (request, reply) => {
    const load = assets.get(request.params.name);
    if (!load) throw refusal('noSuchFile');
    return sendStatic(reply, await load());
  });
};
