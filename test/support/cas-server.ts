import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProgram, freePort, REPO_ROOT, startServer, tempFolder, VENV_BIN } from './processes.ts';

export const PEOPLE = {
  Ada: {
    displayName: `艾达 O'Neil <&lt;>`,
    mail: 'ada@example.com',
    memberOf: ['ops', 'cn=dev,dc=example'],
    staffId: 7,
  },
  '007': {},
  apollo: { memberOf: ['ops'] },
};

/** django-cas-server, with single sign-out to any Gatehouse on 127.0.0.1. */
export async function startCasServer() {
  const python = findProgram('python', [VENV_BIN]);
  if (!python) throw new Error('django-cas-server is missing. Run .ci/install-servers.');
  const [folder, port] = [await tempFolder(), await freePort()];
  const setPeople = (people) => writeFile(join(folder.path, 'people.json'), JSON.stringify(people));
  await setPeople(PEOPLE);
  const child = await startServer(python, [join(REPO_ROOT, 'test/support/cas_site.py'), `${port}`, folder.path], port);
  return {
    url: `http://127.0.0.1:${port}/cas`,
    setPeople,
    async close() {
      await child.stop();
      await folder.remove();
    },
  };
}
