import { startGatehouse, TestClock } from './gatehouse.ts';

/** An app's life, from its registration to its deletion, over HTTP on the given store. */
export async function runAccessScenario(store) {
  const clock = new TestClock();
  const server = await startGatehouse({ store, overrides: { Clock: clock } });
  try {
    const [admin, ann, li] = [await server.admin(), await server.newUser('ann'), await server.newUser('李雷')];
    const status = async (client, env) =>
      (await client.request(`/auth/verify?permission=ModifyNamespace&app=shop&env=${env}`)).status;
    const { createToken } = await admin.data(`mutation {
      grantRole(to: {user: "ann"}, role: "CreateApplication", on: {}) { id }
      createGroup(name: "Team", manager: "ann") { name }
      createService(name: "ci") { name }
      createToken(name: "deploy", service: "ci") { id secret }
    }`);
    const register = 'mutation { registerResource(scope: {app: "shop"}) { name } }';
    const registrations = await Promise.all([ann.graphql(register), ann.graphql(register)]);
    expect(registrations.map((it) => it.code ?? 'OK').sort()).toEqual(['CONFLICT', 'OK']);

    const soon = new Date(clock.now() + 60_000).toISOString();
    await ann.data(`mutation {
      team: grantRole(to: {group: "team"}, role: "ModifyNamespace", on: {app: "shop", env: "prod"}) { id }
      again: grantRole(to: {group: "TEAM"}, role: "ModifyNamespace", on: {env: "PRO", app: "shop"}) { id }
      ci: grantRole(to: {service: "ci"}, role: "ModifyNamespace", on: {app: "shop"}, expiresAt: "${soon}") { id }
      addGroupMembers(group: "team", userIds: ["李雷"]) { name }
    }`);
    const ci = server.client({ authorization: `Bearer ${createToken.secret}` });
    expect([await status(li, 'PRO'), await status(li, 'DEV'), await status(ci, 'DEV')]).toEqual([200, 403, 200]);
    expect(await li.data('{ resources { items { name } } }')).toEqual({ resources: { items: [{ name: 'shop' }] } });
    const { whoCan, grants } = await ann.data(`{
      whoCan(permission: "ModifyNamespace", on: {app: "shop", env: "PRO"}) { items { user { userId } } services { name } }
      grants(within: {app: "shop"}) { items { subject { name } } }
    }`);
    expect(whoCan).toEqual({
      items: [{ user: { userId: 'apollo' } }, { user: { userId: '李雷' } }],
      services: [{ name: 'ci' }],
    });
    expect(grants.items.map((it) => it.subject.name)).toEqual(['ann', 'ann', 'ann', 'Team', 'ci']);

    clock.advance(60_000);
    expect(await status(ci, 'DEV')).toBe(403);
    await admin.data(`mutation { rotateToken(id: "${createToken.id}") { id } deleteResource(scope: {app: "shop"}) }`);
    expect([await status(ci, 'DEV'), await status(li, 'PRO')]).toEqual([401, 403]);
    await admin.data('mutation { deleteGroup(name: "team") }');

    const kindsOf = async (target) =>
      (await admin.data(`{ audit(target: "${target}") { items { kind } } }`)).audit.items.map((it) => it.kind).sort();
    expect(await kindsOf('李雷')).toEqual(['signin.succeeded', 'user.created']);
    expect(await kindsOf('team')).toEqual([
      'grant.created',
      'grant.revoked',
      'group.created',
      'group.deleted',
      'group.members_added',
      'group.members_removed',
    ]);
  } finally {
    await server.close();
  }
}
