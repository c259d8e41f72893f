import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPO_ROOT } from '../../support/processes.ts';
import { circlesIn, folderGraph, importGraph, targetsIn } from './imports.ts';

const graph = importGraph();

const topOf = (path, depth) => path.split('/').slice(0, depth).join('/');
const imports = [...graph].flatMap(([file, targets]) => targets.map((target) => ({ file, target })));
const distinct = (items) => [...new Set(items)].sort();

const layersUsedBy = (layer) =>
  distinct(imports.filter(({ file }) => topOf(file, 1) === layer).map(({ target }) => topOf(target, 1)));

const foldersThatImport = (pattern) =>
  distinct(imports.filter(({ target }) => pattern.test(target)).map(({ file }) => topOf(file, 2)));

test('every form of import is seen', () => {
  const source = `import 'a'; import type { B } from 'b'; export * from 'c'; import('d'); type E = import('e').E;`;
  expect(targetsIn(source)).toEqual(['a', 'b', 'c', 'd', 'e']);
});

test('a circle is seen, and two ways to one file are none', () => {
  const edges = { a: ['b', 'c'], b: ['c'], c: ['d'], d: [] };
  expect(circlesIn(new Map(Object.entries(edges)))).toEqual([]);
  expect(circlesIn(new Map(Object.entries({ ...edges, d: ['b'] })))).toEqual(['b > c > d > b']);
});

test('the domain imports only itself', () => {
  expect(layersUsedBy('domain')).toEqual(['domain']);
});

test('the application imports only itself and the domain', () => {
  expect(layersUsedBy('application')).toEqual(['application', 'domain']);
});

test('only the command line imports the container', () => {
  expect(foldersThatImport(/^adapters\/container\//)).toEqual(['adapters/cli', 'adapters/container']);
});

test('the commands get only the shell and the settings from the container, and no port that holds data', () => {
  const targets = distinct(imports.filter(({ file }) => file.startsWith('adapters/cli/')).map(({ target }) => target));
  const beyondSettings = targets.filter((it) => /^adapters\/container\/(?!settings\/)/.test(it));
  expect(beyondSettings).toEqual(['adapters/container/shell.ts']);
  expect(targets.filter((it) => /^domain\/storage\/|^adapters\/credentials\/|-repository\.ts$/.test(it))).toEqual([]);
});

test('only the container knows which stores and sources there are', () => {
  expect(foldersThatImport(/^adapters\/stores\//)).toEqual(['adapters/container', 'adapters/stores']);
  expect(foldersThatImport(/^adapters\/sources\//)).toEqual(['adapters/container', 'adapters/sources']);
});

test('no rule about access reads the audit log, which the retention empties', () => {
  const usesLog = (file) => /\bAuditLog\b|Needs<[^>]*'audit'/.test(readFileSync(join(REPO_ROOT, file), 'utf8'));
  expect([...graph.keys()].filter((file) => topOf(file, 1) === 'application' && usesLog(file)).sort()).toEqual([
    'application/audit-search/group-spans.ts',
    'application/audit-search/search-audit.ts',
    'application/audit/audit-trail.ts',
    'application/audit/count-sign-ins.ts',
    'application/facts/fact-migration.ts',
    'application/housekeeping/remove-expired.ts',
    'application/notices/delivery-mark.ts',
    // Shows the entries of an offboarding.
    'application/ownership/describe-leaver.ts',
    // Takes a new entry as a hint to look early.
    'application/transfer/apollo-sync/watch-apollo.ts',
    // Goes on only where it finds its own entry, so an emptied log is a refusal.
    'application/transfer/restore.ts',
  ]);
});

test('only the writer changes accounts, authorities and memberships', () => {
  const READS = /^(find\w*|search|among|isEmpty|scan|members|count)$/;
  // Handed on whole, a port counts as written to, unless it goes to one of these.
  const READERS =
    /(findByNameOrEmail|peopleAfter|sharedEmailsAfter|new StoredPeople|new AccountUserService|anySealedSeed|storedAccounts)\($/;
  const writesIn = (source) =>
    [...source.matchAll(/([\w ]*\()?(?:this\.)?\bdeps\.(?:users|authorities|memberships)\b(?:\s*\??\.(\w+))?/g)]
      .filter(([, callee = '', method]) => (method ? !READS.test(method) : !READERS.test(callee)))
      .concat([
        ...source.matchAll(/\b(users|authorities|memberships)\s*\.(insert|update|add|remove\w*|grant|revoke)\(/g),
      ]);
  for (const write of ['this.deps.users.update(it)', 'trail.insert(call, this.deps.users)', 'memberships.add(group)'])
    expect(writesIn(write)).not.toEqual([]);
  const writers = [...graph.keys()].filter(
    (file) =>
      !/^adapters\/(stores|console)\//.test(file) && writesIn(readFileSync(join(REPO_ROOT, file), 'utf8')).length > 0,
  );
  // A restore is the one exception. It fills an empty store, and takes each collection by its name in the backup.
  expect(writers).toEqual(['application/accounts/account-writer.ts']);
});

test('no files import each other in a circle, not even by types', () => {
  expect(circlesIn(graph)).toEqual([]);
});

test('a circle between folders is seen, at whatever depth their files lie', () => {
  const edges = { 'top/a/one.ts': ['top/b/deep/two.ts'], 'top/b/three.ts': ['top/a/four.ts', 'top/b/deep/two.ts'] };
  expect(circlesIn(folderGraph(new Map(Object.entries(edges))))).toEqual(['top/a > top/b > top/a']);
});

test('no folders that stand side by side import each other in a circle', () => {
  const outsideTheConsole = new Map([...graph].filter(([file]) => !file.startsWith('adapters/console/')));
  expect(circlesIn(folderGraph(outsideTheConsole))).toEqual([]);
});

test("the application's root holds only its lists, and the domain's imports no concept", () => {
  const isIn = (folder, path) => topOf(path, 1) === folder && path.split('/').length === 2;
  expect([...graph.keys()].filter((file) => isIn('application', file)).sort()).toEqual([
    'application/core-classes.ts',
    'application/needs.ts',
    'application/shared-classes.ts',
    'application/use-case-classes.ts',
    'application/use-cases.ts',
  ]);
  // The reasons lie beneath the root, and import nothing but each other.
  const isOfReasons = (path) => topOf(path, 2) === 'domain/reasons';
  const fromRoot = imports.filter(({ file }) => isIn('domain', file));
  expect(fromRoot.filter(({ target }) => !isIn('domain', target) && !isOfReasons(target))).toEqual([]);
  expect(imports.filter(({ file, target }) => isOfReasons(file) && !isOfReasons(target))).toEqual([]);
});
