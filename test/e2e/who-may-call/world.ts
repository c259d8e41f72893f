import { trustedCall } from '../../../application/use-case/call.ts';
import { PASSWORD } from '../../support/gatehouse.ts';

export const CALLERS = ['anonymous', 'plain', 'owner', 'narrowed', 'admin'];

let worlds = 0;

/** Fresh people and records for one call, so that no row depends on what another changed. */
export async function buildWorld(server, passwordHash, row) {
  const { useCases, deps } = server;
  const shell = trustedCall('(shell)');
  const suffix = ++worlds;
  const person = async (name, fields = {}) => {
    const account = await deps.accountWriter.create({ userId: `${name}${suffix}`, passwordHash, ...fields }, shell);
    const call = trustedCall('(shell)');
    const secret = await deps.entrance.openSession(account, call, { replaces: [] });
    return { userId: account.userId, call, client: server.client({ cookie: `SESSION=${secret}` }) };
  };
  const [plain, owner, other] = [await person('plain'), await person('owner'), await person('other')];
  const admin = await person('admin', { authorities: ['ROLE_super_admin', 'ROLE_user'] });
  const [app, group, service, portal] = ['app', 'group', 'service', 'portal'].map((name) => `${name}${suffix}`);
  await useCases.registerResource({ scope: { app }, owner: owner.userId }, shell);
  await useCases.createGroup({ name: group }, shell);
  await useCases.createService({ name: service }, shell);
  const grant = await useCases.grantRole({ to: { group }, role: 'Viewer', on: { app } }, shell);
  await useCases.savePortal(
    {
      name: portal,
      url: `https://${portal}.test`,
      owners: [{ user: owner.userId }],
      redirectUris: [`https://${portal}.test/cb`],
    },
    shell,
  );
  const entry = await useCases.grantEntry({ portal, to: { user: plain.userId } }, shell);
  const request = await useCases.requestAccess({ role: 'Viewer', on: { app }, minutes: 5, reason: 'Why' }, plain.call);
  const dueAt = deps.clock.now() + 9e6;
  // Most rows need none, and would pay for it.
  const terms = { name: 'Q1', on: { app }, dueAt, repeatMonths: 3 };
  const review = /\$(review|item)/.test(row) && (await useCases.startReview(terms, owner.call));
  const items = review && (await useCases.listReviewItems({ review: review.id, offset: 0, limit: 1 }, owner.call));
  const othersToken = await useCases.createToken({ name: 'theirs' }, other.call);
  const serviceToken = await useCases.createToken({ name: 'deploy', service }, shell);
  // A super admin's, which is the most that narrowing can have to take away.
  const narrowed = await useCases.createToken({ name: 'read', permissions: ['ViewConfig'], on: { app } }, admin.call);
  let configurer;
  return {
    clients: {
      anonymous: server.client(),
      plain: plain.client,
      owner: owner.client,
      narrowed: server.client({ authorization: `Bearer ${narrowed.secret}` }),
      admin: admin.client,
      // Made only when it is asked for, since most worlds serve another caller.
      get configurer() {
        configurer ??= person('configurer').then(async ({ userId, client }) => {
          await useCases.grantRole({ to: { user: userId }, role: 'Configure', on: {} }, shell);
          return client;
        });
        return configurer;
      },
    },
    names: {
      app,
      group,
      service,
      portal,
      entry: entry.id,
      request: request.id,
      review: review?.id,
      item: items?.items?.[0].id,
      dueAt: new Date(dueAt).toISOString(),
      now: new Date().toISOString(),
      fresh: `fresh${suffix}`,
      other: other.userId,
      othersSession: other.call.caller.session.id,
      othersToken: othersToken.token.id,
      serviceToken: serviceToken.token.id,
      grant: grant.id,
      link: (await useCases.inviteUser({ userId: `invited${suffix}`, home: server.url }, shell)).secret,
      password: PASSWORD,
    },
  };
}

/** Puts the world's names in place of $app, $other and the rest. */
export const fill = (text, names) => text.replace(/\$(\w+)/g, (_, name) => names[name]);
