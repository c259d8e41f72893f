import type { GroupView } from '../../../application/groups/group-view.ts';
import { builder, given, keywordArg, pageArgs, paged, pageType } from '../builder.ts';
import { UserPageType } from './users.ts';

export const GroupType = builder.objectRef<GroupView>('Group').implement({
  description: 'People who hold grants together.',
  fields: (t) => ({
    name: t.exposeID('name', { description: 'As first spelled. It matches in any case.' }),
    uid: t.exposeID('uid', {
      nullable: true,
      description: 'Differs from that of any earlier group of this name. Null for `everyone` and outside groups.',
    }),
    manager: t.exposeID('manager', {
      nullable: true,
      description: 'A user who may change the members, if they may hand out its roles.',
    }),
    changedMembers: t.exposeIDList('changedMembers', {
      nullable: true,
      description:
        'From `addGroupMembers` or `removeGroupMembers`, those who joined or left by that call. Null elsewhere.',
    }),
  }),
});

const GroupPageType = pageType(GroupType);
const groupArg = { required: true, description: "The group's name." } as const;
const GUARD = 'Takes its manager or the right to manage users, and also the right to hand out each role that it holds.';

builder.queryFields((t) => ({
  group: t.field({
    type: GroupType,
    nullable: true,
    description: 'Null for an unknown name. `everyone` and outside groups always exist.',
    args: { name: t.arg.id(groupArg) },
    resolve: (_, { name }, { app, call }) => app.findGroup({ group: name }, call),
  }),
  groups: t.field({
    type: GroupPageType,
    description: 'Local groups, by name.',
    args: { keyword: keywordArg(t.arg), ...pageArgs(t.arg) },
    resolve: (_, args, { app, call }) => app.searchGroups({ ...paged(args), keyword: args.keyword ?? '' }, call),
  }),
  groupMembers: t.field({
    type: UserPageType,
    description: 'For an outside group, those whom their source last reported in it.',
    args: {
      group: t.arg.id(groupArg),
      keyword: t.arg.string({ defaultValue: '', description: 'A part of the user id, name or email, in any case.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { app, call }) => app.listGroupMembers(paged(args), call),
  }),
  groupMemberCount: t.int({
    description: 'How many `groupMembers` lists in all.',
    args: { group: t.arg.id(groupArg) },
    resolve: (_, args, { app, call }) => app.countGroupMembers(args, call),
  }),
}));

builder.mutationFields((t) => {
  const memberArgs = () => ({
    group: t.arg.id(groupArg),
    userIds: t.arg.idList({ required: true, description: 'Up to 1,000.' }),
  });
  const managerArg = () => t.arg.id({ description: 'A user id; left out, nobody.' });
  return {
    createGroup: t.field({
      type: GroupType,
      description: 'Takes the right to manage users.',
      args: {
        name: t.arg.id({ required: true, description: 'Up to 128 characters, with no colon or comma.' }),
        manager: managerArg(),
      },
      resolve: (_, args, { app, call }) => app.createGroup(given(args), call),
    }),
    setGroupManager: t.field({
      type: GroupType,
      description: 'Takes the right to manage users.',
      args: { group: t.arg.id(groupArg), manager: managerArg() },
      resolve: (_, { group, manager }, { app, call }) =>
        app.setGroupManager({ group, manager: manager ?? undefined }, call),
    }),
    deleteGroup: t.boolean({
      description: 'Also ends its grants. Takes the right to manage users and to hand out each role that it holds.',
      args: { name: t.arg.id(groupArg) },
      resolve: (_, { name }, { app, call }) => app.deleteGroup({ group: name }, call),
    }),
    addGroupMembers: t.field({
      type: GroupType,
      description: `If any user is unknown, none is added. ${GUARD}`,
      args: memberArgs(),
      resolve: (_, args, { app, call }) => app.addGroupMembers(args, call),
    }),
    removeGroupMembers: t.field({
      type: GroupType,
      description: GUARD,
      args: memberArgs(),
      resolve: (_, args, { app, call }) => app.removeGroupMembers(args, call),
    }),
  };
});
