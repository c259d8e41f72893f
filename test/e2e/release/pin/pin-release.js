// Makes the fixtures of a release, with that release's own code:
//
//   git worktree add ../released COMMIT && (cd ../released && npm ci)
//   .ci/install-servers
//   node test/e2e/release/pin/pin-release.js ../released
//   npx biome check --write
//
// It writes to fixtures/VERSION/, and never over a release that is pinned already. The version is that of the
// checkout's package.json, unless a second argument gives another.
import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { register } from 'node:module';
import { join, resolve } from 'node:path';

register('../../../support/typescript-hooks.mjs', import.meta.url);
const { loadBuild } = await import('../build.ts');
const { FIXTURES } = await import('../releases.ts');
const { commandsOf, exportsOf, routesOf, settingsOf } = await import('../surface.ts');
const { pinStores } = await import('./pin-stores.ts');
const { SETTING_SAMPLES } = await import('./setting-samples.ts');

const [checkout, version] = process.argv.slice(2);
if (!checkout) throw new Error('Name a built checkout of the release.');
const release = await loadBuild(resolve(checkout));
const folder = join(FIXTURES, version ?? release.manifest.version);
if (existsSync(folder)) throw new Error(`${folder} exists. What is released does not change.`);

mkdirSync(folder);
try {
  copyFileSync(join(checkout, 'schema.graphql'), join(folder, 'schema.graphql'));
  const files = {
    'settings.json': settingsOf(release, SETTING_SAMPLES),
    'commands.json': commandsOf(release),
    'routes.json': await routesOf(release),
    'exports.json': await exportsOf(release),
    ...(await pinStores(release, folder)),
  };
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), `${JSON.stringify(content, null, 2)}\n`);
  }
} catch (error) {
  rmSync(folder, { recursive: true });
  throw error;
}
console.log(
  `Wrote ${folder}. Now add its program/ and raise the version, as docs/reference/compatibility.md describes.`,
);
