import type { Ownerless } from '../../../application/ownership/ownerless.ts';
import { builder, given, pageArgs, paged, pageType } from '../builder.ts';
import { GrantPageType } from './grants.ts';
import { userIdArg } from './users.ts';

const OwnerlessKind = builder.enumType('OwnerlessKind', {
  description: 'What someone can be in charge of.',
  values: {
    RESOURCE: { value: 'resource', description: "A value of the policy's first dimension, such as an app." },
    PORTAL: { value: 'portal', description: 'A portal.' },
    GROUP: { value: 'group', description: 'A local group.' },
  } as const,
});

const OwnerlessCause = builder.enumType('OwnerlessCause', {
  description: 'Why nobody is in charge.',
  values: {
    NO_OWNER: { value: 'noOwner', description: 'No person who can sign in has a role that hands out its roles.' },
    MANAGER_GONE: { value: 'managerGone', description: 'Its manager is deleted, or can not sign in.' },
    MANAGER_LOCKED_OUT: {
      value: 'managerLockedOut',
      description: 'It holds a role that its manager may not hand out.',
    },
  } as const,
});

export const OwnerlessType = builder.objectRef<Ownerless>('Ownerless').implement({
  description: 'An app, a portal or a group that nobody is in charge of.',
  fields: (t) => ({
    kind: t.expose('kind', { type: OwnerlessKind, description: 'Which of the three.' }),
    name: t.exposeID('name', { description: 'Its name.' }),
    scope: t.expose('scope', { type: 'Scope', nullable: true, description: 'All of it. Null for a group.' }),
    cause: t.expose('cause', { type: OwnerlessCause, description: 'Why.' }),
    manager: t.exposeID('manager', { nullable: true, description: 'Whom a group still names.' }),
    startsAt: t.expose('startsAt', {
      type: 'DateTime',
      nullable: true,
      description: "When the last owner's role ends, if that is still to come.",
    }),
  }),
});

const MembershipInput = builder.inputType('MembershipInput', {
  description: "A person's place in a local group.",
  fields: (t) => ({
    group: t.id({ required: true, description: "The group's name." }),
    userId: t.id(userIdArg),
  }),
});

const OwnerlessPageType = pageType(OwnerlessType);

builder.queryFields((t) => ({
  ownerlessAfter: t.field({
    type: OwnerlessPageType,
    description:
      'What a change would leave with nobody in charge. It names at most 100, and `hasMore` says that there may be others. Each argument takes its own right: to manage users, to manage those groups, to revoke those grants, or to be a super admin.',
    args: {
      userIds: t.arg.idList({ description: 'The people who would be disabled or deleted.' }),
      groups: t.arg.idList({ description: 'The groups that would be deleted.' }),
      memberships: t.arg({ type: [MembershipInput], description: 'Those that would end.' }),
      grantIds: t.arg.idList({ description: 'The grants that would end.' }),
      superAdminIds: t.arg.idList({ description: 'The people who would stop being super admins.' }),
    },
    resolve: (_, args, { app, call }) => app.warnOfLoss(given(args), call),
  }),
  groupsNotHandedOn: t.idList({
    description:
      "The leaver's groups that `offboardUser` would leave, since the successor could not change them. Takes the right to manage the leaver.",
    args: {
      userId: t.arg.id(userIdArg),
      successor: t.arg.id({ required: true, description: 'Who would take over.' }),
    },
    resolve: (_, args, { app, call }) => app.warnOfSuccessor(args, call),
  }),
  suspendedGrants: t.field({
    type: GrantPageType,
    description:
      'What someone who is disabled or otherwise shut out gets back if they are let in again, directly and through groups. Empty for anyone else. Takes the right to manage that user.',
    args: { userId: t.arg.id(userIdArg), ...pageArgs(t.arg) },
    resolve: (_, args, { app, call }) => app.listSuspendedGrants(paged(args), call),
  }),
}));
