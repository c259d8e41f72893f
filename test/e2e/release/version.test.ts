import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPO_ROOT } from '../../support/processes.ts';
import { RELEASES } from './releases.ts';

const read = (name) => readFileSync(join(REPO_ROOT, name), 'utf8');
const { version } = JSON.parse(read('package.json'));

test('package.json has a later version than every pinned release', () => {
  const isEarlier = (release) => release.version.localeCompare(version, 'en', { numeric: true }) < 0;
  expect(RELEASES.filter((release) => !isEarlier(release)).map((release) => release.version)).toEqual([]);
});

test('the lock file and the installation guide have that version', () => {
  const lock = JSON.parse(read('package-lock.json'));
  const printed = [...read('docs/guides/install.md').matchAll(/(?:gatehouse-|It prints `)(\d+\.\d+\.\d+)/g)];
  expect([lock.version, lock.packages[''].version]).toEqual([version, version]);
  expect([...new Set(printed.map(([, it]) => it))]).toEqual([version]);
});
