// Makes the changes that the architecture page walks through, in a copy of the source.
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeBlocks } from '../../support/docs.ts';
import { REPO_ROOT, tempFolder } from '../../support/processes.ts';

const COPIED = ['domain', 'application', 'adapters', 'package.json', 'tsconfig.json'];

const PROGRAM = `
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createGatehouse } from './dist/adapters/container/index.js';

const [store, query] = process.argv.slice(2);
const adminPassword = 'the first of many doors';
const gatehouse = await createGatehouse({ store, profiles: ['auth'], settings: { adminPassword, bcryptCost: 4, logLevel: 'silent' } });
const server = createServer(gatehouse.handler).listen(0, '127.0.0.1');
await once(server, 'listening');
const headers = { 'content-type': 'application/json', authorization: 'Basic ' + btoa('apollo:' + adminPassword) };
const answer = await fetch('http://127.0.0.1:' + server.address().port + '/graphql', { method: 'POST', headers, body: JSON.stringify({ query }) });
console.log(await answer.text());
server.close().closeAllConnections();
await gatehouse.close();
`;

let copy;
const inCopy = (path) => join(copy.path, path);
const edit = (path, from, to) => writeFileSync(inCopy(path), readFileSync(inCopy(path), 'utf8').replace(from, to));

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: copy.path, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}
const compile = (...flags) => run(join(REPO_ROOT, 'node_modules/.bin/tsc'), ...flags);
const gatehouse = (...args) => run(process.execPath, 'dist/adapters/cli/main.js', ...args);
const ask = (store, query) =>
  JSON.parse(run(process.execPath, 'program.js', store, query).output.trim().split('\n').at(-1));

const changes = codeBlocks('docs/reference/architecture.md', 'ts').flatMap((block) => {
  const [, how, path, code] = /^\/\/ (In |Add to |)(\S+\.ts)\n([\s\S]*)/.exec(block) ?? [];
  return path ? { how, path, code } : [];
});

beforeAll(async () => {
  copy = await tempFolder();
  for (const path of COPIED) cpSync(join(REPO_ROOT, path), inCopy(path), { recursive: true });
  symlinkSync(join(REPO_ROOT, 'node_modules'), inCopy('node_modules'));
  writeFileSync(inCopy('program.js'), PROGRAM);
  for (const { how, path, code } of changes) {
    if (how === 'In ') edit(path, 'export const RECORD_KINDS = {\n', code.replace('  // …\n', ''));
    else appendFileSync(inCopy(path), code);
  }
});
afterAll(() => copy.remove());

test('a record takes two files and an operation three, and they work on an older store and through a backup', () => {
  expect(changes).toHaveLength(5);
  expect(compile()).toEqual({ status: 0, output: '' });
  // Made by the present code, which knows no pins.
  writeFileSync(inCopy('present.js'), PROGRAM.replace('./dist', join(REPO_ROOT, 'dist')));
  const portals = ['a', 'b'].map(
    (it) => `${it}: savePortal(input: { name: "${it}", url: "https://${it}.test" }) { name }`,
  );
  expect(run(process.execPath, 'present.js', 'sqlite:old.db', `mutation { ${portals.join(' ')} }`).status).toBe(0);

  const twice = 'mutation { first: pinPortal(portal: "a") again: pinPortal(portal: "a") }';
  expect(ask('sqlite:old.db', twice)).toEqual({ data: { first: 1, again: 1 } });
  expect(gatehouse('backup', 'all.jsonl', '--store', 'sqlite:old.db')).toMatchObject({ status: 0 });
  expect(gatehouse('restore', 'all.jsonl', '--store', 'sqlite:new.db')).toMatchObject({ status: 0 });
  expect(ask('sqlite:new.db', 'mutation { pinPortal(portal: "b") }')).toEqual({ data: { pinPortal: 2 } });
}, 180_000);

test('a need that the container does not have, or has with another type, does not compile', () => {
  edit('application/portals/pin-portal.ts', "'portalFinder'>", "'portalFinder'> & { absent: string }");
  edit('application/access/portal-finder.ts', "Needs<'portals'>", "Needs<'portals'> & { retentionMs: string }");
  const { output } = compile('--noEmit');
  expect(output).toMatch(/Property 'absent' is missing in type 'Bindings'/);
  expect(output).toMatch(/Types of property 'retentionMs' are incompatible/);
}, 120_000);
