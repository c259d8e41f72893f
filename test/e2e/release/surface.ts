// Describes what a build from build.ts offers to its users.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { SETTINGS } from './scene.ts';

/** As JSON keeps it: a URL becomes its text. */
export const asJson = (value) => JSON.parse(JSON.stringify(value ?? null));

/** Each setting by its name in the library, with what it makes of each sample. */
export function settingsOf(build, samples) {
  const describe = ([name, { fallback, isSecret }]) => {
    if (!samples[name]) throw new Error(`Add ${name} to setting-samples.ts.`);
    const accepts = samples[name].map((text) => [text, asJson(build.readSettings({ [name]: text })[name])]);
    return [name, { variable: build.variableOf(name), default: fallback ?? null, hasFileForm: isSecret, accepts }];
  };
  return Object.fromEntries(Object.entries<any>(build.definitions).map(describe));
}

export const commandsOf = (build) =>
  JSON.parse(build.run([], ['--import', new URL('print-commands.js', import.meta.url).href]));

/** Under every profile that adds routes. The names of path parameters are left out, since no client sees them. */
export async function routesOf(build) {
  const provider = createServer((_, response) => response.writeHead(503).end()).listen(0, '127.0.0.1');
  await once(provider, 'listening');
  try {
    const url = `http://127.0.0.1:${(provider.address() as any).port}`;
    const providers = { oidcIssuer: url, oidcClientId: 'id', oidcClientSecret: 'secret', casUrl: url };
    const routes = [];
    // One at a time, since Jest can fail to link a package that two profiles import at once.
    for (const profile of ['auth,oidc', 'auth,cas']) {
      const settings = build.readSettings({ ...SETTINGS, ...providers, store: 'memory:', profile });
      const server = await build.start({ settings }, () => {});
      await server.close();
      routes.push(...server.http.routes.map((route) => route.replace(/:\w+/g, ':')));
    }
    return [...new Set(routes)].sort();
  } finally {
    provider.close();
  }
}

export async function exportsOf({ root, manifest }) {
  const values = await import(join(root, manifest.exports['.'].default));
  return [
    ...Object.keys(manifest.bin).map((name) => `command ${name}`),
    ...Object.keys(manifest.exports).map((path) => `module ${join(manifest.name, path)}`),
    ...Object.entries(values).map(([name, value]) => `${typeof value} ${name}`),
  ];
}
