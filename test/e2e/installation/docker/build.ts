// Stands in for `docker build`. Each stage's file system is a folder, and its base image is the tests' own Node.
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { runnerWith } from '../checkout.ts';
import { ignoredBy, instructionsIn, notUnderstood } from './dockerfile.ts';

export const IS_ROOT = process.getuid() === 0;

const FLAGS = { COPY: ['from'], HEALTHCHECK: ['interval', 'timeout', 'start-period'] };

/** The stage's variables, with PATH pointing into its folder. */
export const variablesOf = ({ env }, root) => ({ ...env, PATH: env.PATH.replace(/(^|:)\//g, `$1${root}/`) });

const execForm = (text) => (text.startsWith('["') ? JSON.parse(text) : notUnderstood(`the shell form ${text}`));

function copyContext(source, target) {
  const isIgnored = ignoredBy(readFileSync(join(source, '.dockerignore'), 'utf8'));
  mkdirSync(target, { recursive: true });
  for (const path of readdirSync(source, { recursive: true })) {
    if (!isIgnored(path) && statSync(join(source, path)).isFile()) cpSync(join(source, path), join(target, path));
  }
}

function newStage(text, root) {
  const [, base, name] = /^(node:\d+[\w.-]*)(?: AS (\w+))?$/.exec(text) ?? notUnderstood(`FROM ${text}`);
  const bin = join(root, 'usr/local/bin');
  // A copy, since the user of the container may have no way to the original.
  cpSync(process.execPath, join(bin, 'node'));
  // Only root can give files away. For anyone else, all belongs to the one user who also runs the container.
  if (!IS_ROOT) writeFileSync(join(bin, 'chown'), '#!/bin/sh\n', { mode: 0o755 });
  const env = { PATH: '/usr/local/bin' };
  return { base, name, root, env, workdir: '/', user: { uid: 0, gid: 0 }, volumes: [], entrypoint: [], cmd: [] };
}

const STEPS = {
  WORKDIR(stage, { rest, line }) {
    if (!/^[\w/-]+$/.test(rest)) notUnderstood(line);
    stage.workdir = resolve(stage.workdir, rest);
    mkdirSync(join(stage.root, stage.workdir), { recursive: true });
  },
  ENV(stage, { rest, line }) {
    const before = { ...stage.env };
    for (const pair of rest.split(/ +/)) {
      const [, name, value] = /^(\w+)=([\w.:/$-]*)$/.exec(pair) ?? notUnderstood(line);
      // Any other path would be one of this machine.
      if (name !== 'PATH' && value.includes('/')) notUnderstood(line);
      stage.env[name] = value.replace(/\$(\w+)/g, (_, other) => before[other] ?? '');
    }
  },
  COPY(stage, { flags, rest, line }, { context, stages }) {
    if (!/^[\w./ -]+$/.test(rest)) notUnderstood(line);
    const from = flags.from ? (stages.find(({ name }) => name === flags.from) ?? notUnderstood(line)).root : context;
    const sources = rest.split(/ +/);
    const destination = sources.pop();
    if (sources.length > 1 && !destination.endsWith('/')) notUnderstood(line);
    const target = join(stage.root, resolve(stage.workdir, destination));
    for (const source of sources.map((path) => join(from, resolve('/', path)))) {
      const isIntoFolder = statSync(source).isFile() && /(^\.|\/)$/.test(destination);
      const path = isIntoFolder ? join(target, basename(source)) : target;
      mkdirSync(dirname(path), { recursive: true });
      cpSync(source, path, { recursive: true, verbatimSymlinks: true });
    }
  },
  async RUN(stage, { rest, line }, { tools }) {
    // It runs on this machine, so it may name no absolute path and no program that installs into the system.
    const staysInStage = rest
      .split(' && ')
      .every((command) => /^(npm|mkdir|ln|chmod|chown) [\w .:=+/-]+$/.test(command));
    const leavesStage = /[ =]\/|\.\.\/\.\.| -g\b| --global/.test(rest);
    if (!staysInStage || leavesStage || stage.user.uid !== 0) notUnderstood(line);
    const own = variablesOf(stage, stage.root);
    const run = runnerWith({ ...tools, ...own, PATH: `${own.PATH}:${tools.PATH}` });
    await run(join(stage.root, stage.workdir), '/bin/sh', '-c', rest);
  },
  USER(stage, { rest, line }) {
    const [, uid, gid] = /^(\d+):(\d+)$/.exec(rest) ?? notUnderstood(line);
    stage.user = { uid: Number(uid), gid: Number(gid) };
  },
  VOLUME: (stage, { rest, line }) => stage.volumes.push(/^\/[\w/-]+$/.test(rest) ? rest : notUnderstood(line)),
  EXPOSE: (stage, { rest, line }) => Object.assign(stage, { port: Number(rest) || notUnderstood(line) }),
  HEALTHCHECK: (stage, { rest }) => Object.assign(stage, { healthCheck: execForm(rest.replace(/^CMD +/, '')) }),
  ENTRYPOINT: (stage, { rest }) => Object.assign(stage, { entrypoint: execForm(rest) }),
  CMD: (stage, { rest }) => Object.assign(stage, { cmd: execForm(rest) }),
};

/** Builds the Dockerfile of `source` in the empty `folder`. `tools` is the environment in which RUN finds npm. */
export async function build(source, folder, tools) {
  const context = join(folder, 'context');
  copyContext(source, context);
  const stages = [];
  for (const instruction of instructionsIn(readFileSync(join(source, 'Dockerfile'), 'utf8'))) {
    const { keyword, flags, rest, line } = instruction;
    if (Object.keys(flags).some((flag) => !FLAGS[keyword]?.includes(flag))) notUnderstood(line);
    if (keyword === 'FROM') stages.push(newStage(rest, join(folder, `stage-${stages.length}`)));
    else await (STEPS[keyword] ?? notUnderstood(line))(stages.at(-1), instruction, { context, stages, tools });
  }
  return { context, stages, image: stages.at(-1) };
}
