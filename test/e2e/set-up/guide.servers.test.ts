import { execFile } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import { BIN } from '../../support/cli.ts';
import { codeBlocks } from '../../support/docs.ts';
import { REPO_ROOT } from '../../support/processes.ts';
import { ownServer } from '../../support/running.ts';
import { folderOf, SECRET, writeFiles } from './files.ts';

const PAGE = 'docs/guides/set-up-in-git.md';

const BY_HAND = `mutation {
  createGroup(name: "ops") { name }
  addGroupMembers(group: "ops", userIds: ["ann"]) { name }
  savePortal(input: {name: "wiki", url: "https://wiki.example.com", areas: [{name: "admin", paths: ["/admin"]}]}) { name }
  grantEntry(portal: "wiki", area: "admin", to: {group: "ops"}) { id }
}`;

async function installation(DOMAIN) {
  const server = await ownServer();
  const admin = await server.admin();
  const [, bob] = [await server.newUser('ann'), await server.newUser('bob')];
  const { planToken, applyToken } = await admin.data(codeBlocks(PAGE, 'graphql')[0]);
  const values = {
    SERVER: server.url,
    DOMAIN,
    WIKI_SECRET: SECRET + DOMAIN,
    PLAN_TOKEN: planToken.secret,
    APPLY_TOKEN: applyToken.secret,
  };
  const isBobIn = async () =>
    (await bob.data('{ can(permission: "_enter", on: {_portal: "wiki", _area: "admin"}) }')).can;
  return { admin, values, isBobIn };
}

test('the guide leads from an export to a merge that reaches staging and production', async () => {
  const [staging, production] = [await installation('staging.example.com'), await installation('example.com')];
  await production.admin.data(BY_HAND);
  const cwd = await folderOf({ 'bin/gatehouse': `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n` });
  chmodSync(join(cwd, 'bin/gatehouse'), 0o755);
  const shell = async (script, env) =>
    (await promisify(execFile)('sh', ['-ec', script], { cwd, env: { PATH: `${cwd}/bin:${process.env.PATH}`, ...env } }))
      .stdout;
  const byHand = ({ values }) => ({ ...values, GATEHOUSE_TOKEN: values.APPLY_TOKEN });
  const [, exporting, adopting] = codeBlocks(PAGE, 'sh');
  const [file, workflow] = codeBlocks(PAGE, 'yaml');

  expect(await shell(exporting, byHand(production))).toMatch(/No changes.\n$/);
  expect(parse(readFileSync(join(cwd, 'set-up/platform.yaml'), 'utf8')).groups).toEqual(parse(file).groups);
  writeFiles(cwd, { 'set-up/platform.yaml': file });
  const adopted = await Promise.all([production, staging].map((it) => shell(adopting, byHand(it))));
  expect(adopted).toEqual([
    expect.stringMatching(/Applied: .* adopted/),
    expect.stringMatching(/Applied: \d+ created\./),
  ]);

  const github = {
    GITHUB_SHA: '4f2a9c1',
    GITHUB_SERVER_URL: 'https://git.example.com',
    GITHUB_REPOSITORY: 'it/access',
  };
  const runJob = async (name, { values }) => {
    const { env, steps } = parse(workflow).jobs[name];
    const filled = Object.entries<string>(env).map(([key, value]) => [key, values[/\.(\w+) /.exec(value)[1]]]);
    const { run } = steps.find((step) => step.run?.startsWith('gatehouse'));
    return shell(run, { ...github, ...Object.fromEntries(filled) });
  };
  writeFiles(cwd, { 'set-up/platform.yaml': file.replace('[ann]', '[ann, bob]') });
  await runJob('plan', production);
  const [, comment] = /^````markdown\n(.*?)^````$/ms.exec(readFileSync(join(REPO_ROOT, PAGE), 'utf8'));
  expect(readFileSync(join(cwd, 'plan.md'), 'utf8')).toBe(comment);

  await runJob('staging', staging);
  expect([await staging.isBobIn(), await production.isBobIn()]).toEqual([true, false]);
  await runJob('production', production);
  expect(await production.isBobIn()).toBe(true);
  expect(await staging.admin.data('{ portal(name: "wiki") { url } }')).toEqual({
    portal: { url: 'https://wiki.staging.example.com' },
  });
}, 120_000);
