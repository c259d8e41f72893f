import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { unavailable } from '../../domain/errors.ts';
import { openTestCore } from './core.ts';
import { tempFolder } from './processes.ts';

export const ALL = { offset: 0, limit: 500 };
export const MINUTE = 60_000;
export const DAY = 86_400_000;
export const SHOP = { app: 'shop' };

/** A test core whose sessions outlast any test, with shorthands for grants and questions. */
export async function openAccessCore({ overrides, ...settings }: any = {}) {
  const core = await openTestCore({
    sessionIdle: '3650d',
    sessionMax: '3650d',
    ...settings,
    overrides,
  });
  const grant = (to, role, on = {}, expiresAt?) =>
    core.shell.grantRole({ to: typeof to === 'string' ? { user: to } : to, role, on, expiresAt });
  return {
    ...core,
    grant,
    /** A signed-in user who holds the role. */
    async holder(userId, role, on = {}) {
      const user = await core.newUser(userId);
      await grant(userId, role, on);
      return user;
    },
    /** Accounts with no password, made in bulk. */
    addPeople: async (userIds) =>
      core.deps.accountWriter.createMany(
        userIds.map((userId) => ({ userId })),
        await core.admin.newCall(),
      ),
    /** Someone who calls with a new token of the owner's. */
    tokenOf: async (owner, terms = {}) => core.byToken((await owner.createToken({ name: 'test', ...terms })).secret),
    grantsWhere: async (filter = {}) => (await core.shell.listGrants({ within: {}, ...ALL, ...filter })).items,
    auditWhere: async (filter = {}) => (await core.shell.searchAudit({ ...ALL, ...filter })).items,
  };
}

export async function can(actor, permission, on = {}, userId?) {
  return (await actor.checkAccess({ questions: [{ permission, on }], userId }))[0].allowed;
}

export const numbered = (prefix, length) => Array.from({ length }, (_, i) => `${prefix}${i}`);

/** The store goes down for one call of this method, after letting some through. */
export function failOnce(port, method, { after = 0 } = {}) {
  const original = port[method].bind(port);
  const spy = jest.spyOn(port, method);
  for (let i = 0; i < after; i++) spy.mockImplementationOnce(original);
  spy.mockRejectedValueOnce(unavailable('The store is down.'));
}

/** Runs `use` with the path of a policy file that lasts only so long. */
export async function withPolicyFile(content, use) {
  const folder = await tempFolder();
  try {
    const path = join(folder.path, 'policy.json');
    await writeFile(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
    return await use(path);
  } finally {
    await folder.remove();
  }
}
