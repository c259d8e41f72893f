import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFENCES, defencesOf } from '../../../domain/defences.ts';
import { REPO_ROOT } from '../../support/processes.ts';
import { sourceFiles } from './imports.ts';

const withoutComments = (source) => source.replace(/^\s*(\/\/|\/?\*).*$/gm, '');
const sources = sourceFiles()
  .filter((file) => !file.startsWith('adapters/console/'))
  .map((file) => ({ file, code: withoutComments(readFileSync(join(REPO_ROOT, file), 'utf8')) }));
const filesWith = (pattern) =>
  sources
    .filter(({ code }) => pattern.test(code))
    .map(({ file }) => file)
    .sort();

test('strict mode turns on every defence, and none is on without it', () => {
  expect([...defencesOf({ strict: true })]).toEqual(Object.keys(DEFENCES));
  expect([...defencesOf({ strict: false })]).toEqual([]);
});

test('every defence in the table is asked for by its name', () => {
  const isAskedFor = (name) => filesWith(new RegExp(`\\.has\\('${name}'\\)`)).length > 0;
  expect(Object.keys(DEFENCES).filter((name) => !isAskedFor(name))).toEqual([]);
});

test("only the table and the API's field `isStrict` read the setting", () => {
  expect(filesWith(/(?<![\w#-])(strict|isStrict)(?![\w-])/)).toEqual([
    'adapters/container/settings/core-settings.ts',
    'adapters/graphql/fields/setup.ts',
    'application/access/describe-setup.ts',
    'domain/defences.ts',
  ]);
});
