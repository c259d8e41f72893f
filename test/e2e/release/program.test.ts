import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { REPO_ROOT } from '../../support/processes.ts';
import { ownFolder } from '../../support/running.ts';
import { RELEASES } from './releases.ts';

const STRICT = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8', timeout: 50_000 });
  return { status, output: stdout + stderr };
}

/** Compiles the release's program in a project of its own, where `gatehouse` is the package at `root`. */
async function compile(release, root) {
  const project = await ownFolder();
  cpSync(release.path('program'), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(root, join(project, 'node_modules/gatehouse'));
  symlinkSync(join(REPO_ROOT, 'node_modules/@types'), join(project, 'node_modules/@types'));
  return { project, result: run(project, join(REPO_ROOT, 'node_modules/.bin/tsc'), ...STRICT, 'main.ts') };
}

/** A package of today's declarations, with one replacement made in them. */
async function typesWith(pattern, replacement) {
  const root = await ownFolder();
  cpSync(join(REPO_ROOT, 'package.json'), join(root, 'package.json'));
  symlinkSync(join(REPO_ROOT, 'node_modules'), join(root, 'node_modules'));
  const files = readdirSync(join(REPO_ROOT, 'dist'), { recursive: true })
    .filter((name) => name.endsWith('.d.ts'))
    .map((name) => [join(root, 'dist', name), readFileSync(join(REPO_ROOT, 'dist', name), 'utf8')]);
  if (!files.some(([, text]) => pattern.test(text))) throw new Error(`No declaration matches ${pattern}.`);
  for (const [path, text] of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replace(pattern, replacement));
  }
  return root;
}

test.each(RELEASES)('a program written for $version compiles and runs', async (release) => {
  const { project, result } = await compile(release, REPO_ROOT);
  expect(result).toEqual({ status: 0, output: '' });
  expect(run(project, process.execPath, 'main.js')).toEqual({
    status: 0,
    output: expect.stringContaining('The program has run to its end.'),
  });
});

describe('the compiler', () => {
  const resultWith = async (pattern, replacement, release = RELEASES[0]) =>
    (await compile(release, await typesWith(pattern, replacement))).result;

  test.each([
    ['a new required method', /interface TokenRepository .*\{/, '$& purge(): void;', 'purge'],
    ['a new required field', /interface Grant \{/, '$& colour: string;', 'colour'],
    ['a field taken away', /readonly userAgent: string;/, '', 'userAgent'],
    ['an optional part taken away', /verifyBearer\?.*/, '', 'verifyBearer'],
  ])('refuses %s', async (_, pattern, replacement, name) => {
    expect((await resultWith(pattern, replacement)).output).toMatch(new RegExp(`error TS[^]*'${name}'`));
  });

  test.each([
    ['a new required method of an optional port', /interface TokenFamilyRepository .*\{/, '$& purge(): void;', 'purge'],
    ['a new required field of a part of a record', /interface Area \{/, '$& colour: string;', 'colour'],
    ['an optional field taken away', /readonly madeBy\?: string;/, '', '"madeBy"'],
  ])('refuses, since 0.2.0, %s', async (_, pattern, replacement, name) => {
    const { output } = await resultWith(pattern, replacement, RELEASES.at(-1));
    expect(output).toMatch(new RegExp(`error TS[^]*'${name}'`));
  });

  test.each(RELEASES)('allows a new optional member for $version', async (release) => {
    const growing = /interface (Grant|Area|PasswordLink|TokenRepository|TokenFamilyRepository|Ports) .*\{/g;
    expect(await resultWith(growing, '$& added?: string;', release)).toEqual({ status: 0, output: '' });
  });
});
