import { join } from 'node:path';
import { type TempFolder, tempFolder } from '../support/processes.ts';
import { nextId } from './records.ts';

/** Gives unused paths in a folder that is deleted after the file's tests. */
export function sqlitePaths(): () => string {
  let folder: TempFolder;
  beforeAll(async () => {
    folder = await tempFolder();
  });
  afterAll(() => folder.remove());
  return () => join(folder.path, `${nextId()}.db`);
}
