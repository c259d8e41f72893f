import fc from 'fast-check';
import { parseOrRefuse, parsersOf } from '../../support/parsers.js';
import { tempFolder } from '../../support/processes.ts';

const folder = await tempFolder();
afterAll(folder.remove);

const parsers = await parsersOf((path) => import(`../../../${path}.ts`), folder.path);

test.each(Object.keys(parsers))('damaged %s are read or refused, and never a fault', async (name) => {
  const [inputs, parse] = parsers[name];
  const property = fc.asyncProperty(inputs, (input) => parseOrRefuse(parse, input));
  await expect(fc.assert(property, { seed: 3, numRuns: 60, endOnFailure: true })).resolves.toBeUndefined();
});

test.each(['null', '[null]', '["groups",null]', '[["groups"],{}]'])(
  'a backup with the line %s is refused as damaged',
  async (line) => {
    const text = `{"format":"gatehouse-backup","version":1,"createdAt":""}\n${line}\n{}\n`;
    await expect(parsers.backups[1](text)).rejects.toMatchObject({ message: expect.stringContaining('is damaged') });
  },
);
