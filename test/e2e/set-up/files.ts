import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readSetUp } from '../../../adapters/set-up/files/read-set-up.ts';
import { ownFolder } from '../../support/for-this-test.ts';

export const SECRET = 'k3Xw9qLm2Zr8Tn5Vb7Hc4Jd6Fg1Ps0Ay';

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries<string | Buffer>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const folderOf = async (files) => writeFiles(await ownFolder(), files);

const asFiles = (files) => (typeof files === 'string' ? { 'a.yaml': files } : files);

/** A text is the file a.yaml. The sections that are empty are left out. */
export async function read(files, variables = {}, options = {}) {
  const { setUp } = await readSetUp([await folderOf(asFiles(files))], { variables, ...options });
  return Object.fromEntries(Object.entries(setUp).filter(([, section]) => Object.keys(section).length > 0));
}

/** The lines of the error, without the folder or the line that counts the mistakes. */
export async function mistakesIn(files, variables = {}) {
  const folder = await folderOf(asFiles(files));
  const error = await readSetUp([folder], { variables }).then(
    () => null,
    (it) => it,
  );
  if (!error?.code) throw error ?? new Error('The files have no mistake.');
  return error.message
    .replaceAll(`${folder}/`, '')
    .split('\n')
    .slice(error.mistakes ? 1 : 0);
}
