import type { RoleConflict } from '../../../application/policies/role-conflicts.ts';
import type { PolicyChanges } from '../../../application/policies/save-portal-policy.ts';
import type { AccessChange } from '../../../domain/access/access-changes.ts';
import type { Snapshot } from '../../../domain/audit/audit-entry.ts';
import { builder, given, pageArgs, paged, pageType } from '../builder.ts';
import { GrantType } from './grants.ts';
import { PortalType } from './portals.ts';

const holder = { description: 'A user id, or `service:NAME`.' };
const portal = { required: true, description: "The portal's name." } as const;

const AccessChangeType = builder.objectRef<AccessChange>('AccessChange').implement({
  description: 'One permission that one person or service gains or loses.',
  fields: (t) => ({
    holder: t.exposeID('holder', holder),
    permission: t.exposeString('permission', { description: 'Which.' }),
    scope: t.expose('scope', { type: 'Scope', description: 'Where.' }),
    ifOwner: t.exposeBoolean('ifOwner', { description: 'It is only for what the holder owns.' }),
    isRole: t.boolean({
      description: 'It is a role that has no permissions, and `permission` is its name.',
      resolve: ({ isRole }) => isRole ?? false,
    }),
  }),
});

export const RoleConflictType = builder.objectRef<RoleConflict>('RoleConflict').implement({
  description: 'Exclusive roles that one person or service holds together.',
  fields: (t) => ({
    holder: t.exposeID('holder', holder),
    roles: t.exposeStringList('roles', { description: 'Which.' }),
    grants: t.expose('grants', { type: [GrantType], description: 'Those by which they hold them.' }),
  }),
});

const RoleConflictPageType = pageType(RoleConflictType);

const AccessChangesType = builder.objectRef<PolicyChanges>('AccessChanges').implement({
  description: 'Who gains or loses what by a change. Groups are expanded. Services come first, then people by user id.',
  fields: (t) => ({
    gains: t.expose('gains', { type: [AccessChangeType], description: 'The first 1,000.' }),
    losses: t.expose('losses', { type: [AccessChangeType], description: 'The first 1,000.' }),
    hasMore: t.exposeBoolean('hasMore', { description: 'Whether either list was cut short.' }),
    endedGrants: t.exposeInt('endedGrants', {
      description:
        'How many live grants name a role, a dimension or a value that goes. With any, saving takes `force`.',
    }),
    conflicts: t.expose('conflicts', {
      type: RoleConflictPageType,
      description: 'The first 100 who hold exclusive roles together afterwards. They keep both.',
    }),
    portalVersion: t.exposeInt('portalVersion', {
      nullable: true,
      description: "The portal's version afterwards. A dry run leaves it as it is.",
    }),
  }),
});

builder.objectFields(PortalType, (t) => ({
  policy: t.field({
    type: 'JSON',
    nullable: true,
    description: 'Its own dimensions, permissions and roles, as they were saved. Null if it has none.',
    resolve: async (it, _, { app, call }) => (await app.findPortalPolicy({ portal: it }, call)) as Snapshot | null,
  }),
}));

builder.queryFields((t) => ({
  portalPolicy: t.field({
    type: 'JSON',
    nullable: true,
    description: 'As `Portal.policy`, for anyone who is signed in, so that they can ask for a role or hand one out.',
    args: { portal: t.arg.id(portal) },
    resolve: async (_, args, { app, call }) => (await app.findPortalPolicy(args, call)) as Snapshot | null,
  }),
  roleConflicts: t.field({
    type: RoleConflictPageType,
    description:
      "Who holds exclusive roles together, as an outside source's groups can bring about. Takes one of the portal's owners, or CheckAccess.",
    args: { portal: t.arg.id(portal), ...pageArgs(t.arg) },
    resolve: (_, args, { app, call }) => app.listRoleConflicts(paged(args), call),
  }),
}));

builder.mutationField('savePortalPolicy', (t) =>
  t.field({
    type: AccessChangesType,
    description:
      "Replaces a portal's policy, with effect from the next request. Takes one of its owners. A bad one is refused with the reason `invalidPolicy`, whose value `mistakes` has the `path` of each.",
    args: {
      portal: t.arg.id(portal),
      policy: t.arg({ type: 'JSON', required: true, description: 'All of it.' }),
      dryRun: t.arg.boolean({ description: 'Only shows what would change. It needs no `force`.' }),
      force: t.arg.boolean({ description: 'Also ends the grants of the roles, dimensions and values that go.' }),
      version: t.arg.int({
        description: 'If it is given, a change is refused unless the portal still has this version (CONFLICT).',
      }),
    },
    resolve: (_, args, { app, call }) => app.savePortalPolicy({ ...given(args), policy: args.policy }, call),
  }),
);
