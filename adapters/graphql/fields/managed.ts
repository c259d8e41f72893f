import type { ManagingSetUp } from '../../../application/set-up/find-managing-set-up.ts';
import { type ManagedKind, memberId } from '../../../domain/set-up/managed.ts';
import { builder } from '../builder.ts';
import type { Context } from '../context.ts';
import { GrantType, ResourceType } from './grants.ts';
import { GroupType } from './groups.ts';
import { PortalType } from './portals.ts';
import { ItemType } from './review-items.ts';
import { ServiceType } from './tokens.ts';
import { UserType } from './users.ts';

const ManagingSetUpType = builder.objectRef<ManagingSetUp>('ManagingSetUp').implement({
  description: 'The set-up file that manages something. Its next apply undoes a change that is made by hand.',
  fields: (t) => ({
    name: t.exposeID('name', { description: "The file's `name`." }),
    file: t.exposeString('file', { nullable: true, description: 'Its path or address, if the apply gave one.' }),
    commit: t.exposeString('commit', { nullable: true, description: 'That of the last apply that changed anything.' }),
    appliedAt: t.expose('appliedAt', { type: 'DateTime', description: 'When that was.' }),
  }),
});

const managerOf = (what: string) =>
  ({ type: ManagingSetUpType, nullable: true, description: `The set-up that manages ${what}, if one does.` }) as const;

const managedBy = <Thing>(what: string, kind: ManagedKind, idOf: (thing: Thing) => string | null | undefined) => ({
  ...managerOf(what),
  resolve: (thing: Thing, _: unknown, { app, call }: Context) => {
    const id = idOf(thing);
    return id ? app.findManagingSetUp({ kind, id }, call) : null;
  },
});

const uidOf = ({ uid }: { readonly uid?: string | null }) => uid;

builder.objectField(GrantType, 'managedBy', (t) => t.field(managedBy('it', 'grant', ({ id }) => id)));
builder.objectField(GroupType, 'managedBy', (t) => t.field(managedBy('the group and its manager', 'group', uidOf)));
builder.objectField(ServiceType, 'managedBy', (t) => t.field(managedBy('it', 'service', uidOf)));

builder.objectField(ResourceType, 'managedBy', (t) =>
  t.field({
    ...managerOf('its registration'),
    resolve: ({ name }, _, { app, call }) => app.findManagingSetUp({ resource: name }, call),
  }),
);

builder.objectFields(PortalType, (t) => ({
  managedBy: t.field(managedBy('its settings and areas', 'portal', uidOf)),
  policyManagedBy: t.field(managedBy('its policy', 'policy', uidOf)),
  secretManagedBy: t.field(managedBy('its client secret', 'secret', uidOf)),
}));

builder.objectFields(UserType, (t) => ({
  managedBy: t.field(managedBy('the account', 'account', uidOf)),
  membershipManagedBy: t.field({
    ...managerOf('their membership of a group'),
    args: { group: t.arg.id({ required: true, description: "The group's name." }) },
    resolve: ({ userId }, { group }, { app, call }) => app.findManagingSetUp({ userId, group }, call),
  }),
}));

builder.objectField(ItemType, 'managedBy', (t) =>
  t.field({
    ...managerOf('the grant or the membership now'),
    resolve: ({ access, holder, isHeld }, _, { app, call }) => {
      if (!isHeld || access.kind === 'superAdmin') return null;
      const id = access.kind === 'grant' ? access.grantId : memberId(access.group.uid, holder.uid);
      return app.findManagingSetUp({ kind: access.kind === 'grant' ? 'grant' : 'member', id }, call);
    },
  }),
);
