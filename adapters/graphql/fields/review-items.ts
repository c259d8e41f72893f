import type { ItemView } from '../../../application/reviews/item-views.ts';
import type { RoleInScope } from '../../../domain/access/grant.ts';
import { holderId, unusedSince } from '../../../domain/reviews/review-item.ts';
import { builder } from '../builder.ts';
import { SubjectType } from './grants.ts';

export const ItemKindType = builder.enumType('ReviewItemKind', {
  description: 'What an item is about.',
  values: {
    GRANT: { value: 'grant', description: 'A role, or entry to a portal.' },
    MEMBERSHIP: { value: 'membership', description: 'A place in a group that holds a role.' },
    SUPER_ADMIN: { value: 'superAdmin', description: 'Being a super admin.' },
  } as const,
});

export const ItemStateType = builder.enumType('ReviewItemState', {
  description: 'What has become of an item.',
  values: {
    PENDING: { value: 'pending', description: 'It waits for a decision.' },
    KEPT: { value: 'kept', description: 'A reviewer kept it. It can still be removed while the review is open.' },
    REMOVED: { value: 'removed', description: 'The review took it away.' },
    TASK: { value: 'task', description: 'It is to be removed, and only an outside source or the settings can do so.' },
    DONE: { value: 'done', description: 'It was a task, and the source has dropped it.' },
    GONE: { value: 'gone', description: 'It ended in another way before anyone decided.' },
    UNDECIDED: { value: 'undecided', description: 'The review closed with no decision, and the access stayed.' },
  } as const,
});

const UnknownUseType = builder.enumType('UnknownUse', {
  description: 'Why Gatehouse does not see every use of some access.',
  values: {
    APOLLO: { value: 'apollo', description: 'Apollo decides from its own copy of the role.' },
    TOLD: { value: 'told', description: 'The portal is told of it in a claim or a header, and decides for itself.' },
    PROGRAM: { value: 'program', description: "An embedding program's own validator decides." },
  } as const,
});

export const time = (description: string) => ({ type: 'DateTime', nullable: true, description }) as const;

const GroupRoleType = builder.objectRef<RoleInScope>('ReviewedRole').implement({
  description: 'A role that a group held when the review began.',
  fields: (t) => ({
    role: t.exposeString('role', { description: 'Its name.' }),
    scope: t.expose('scope', { type: 'Scope', description: 'Where it applied.' }),
  }),
});

export const ItemType = builder.objectRef<ItemView>('ReviewItem').implement({
  description: 'One piece of access, as it stood when the review began.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'For `decideReviewItem`.' }),
    kind: t.field({ type: ItemKindType, description: 'What it is about.', resolve: ({ access }) => access.kind }),
    holder: t.id({
      description: "A user id, `service:NAME`, or a group's name. `subject` tells a group from a user.",
      resolve: holderId,
    }),
    subject: t.expose('holder', { type: SubjectType, description: 'The holder, with their kind.' }),
    holderName: t.exposeString('holderName', { nullable: true, description: "A person's display name." }),
    isHolderDisabled: t.exposeBoolean('isHolderDisabled', {
      description: 'The holder is a person who is disabled now. False once the review is closed.',
    }),
    grantId: t.id({
      nullable: true,
      description: "A grant's id.",
      resolve: ({ access }) => (access.kind === 'grant' ? access.grantId : null),
    }),
    role: t.string({
      nullable: true,
      description: "A grant's role.",
      resolve: ({ access }) => (access.kind === 'grant' ? access.roleName : null),
    }),
    scope: t.field({
      type: 'Scope',
      nullable: true,
      description: "A grant's scope.",
      resolve: ({ access }) => (access.kind === 'grant' ? access.scope : null),
    }),
    group: t.id({
      nullable: true,
      description: "A membership's group.",
      resolve: ({ access }) => (access.kind === 'membership' ? access.group.name : null),
    }),
    groupRoles: t.field({
      type: [GroupRoleType],
      description: "The first three roles that this group held within the review's scope.",
      resolve: ({ access }) => (access.kind === 'membership' ? access.roles : []),
    }),
    groupRoleCount: t.int({
      description: 'How many it held there.',
      resolve: ({ access }) => (access.kind === 'membership' ? access.roleCount : 0),
    }),
    reason: t.exposeString('reason', { nullable: true, description: 'Why it was given.' }),
    givenAt: t.expose('givenAt', time('Since when they have had it. Null if that is not known.')),
    givenBy: t.exposeString('givenBy', { nullable: true, description: 'Who gave it. Null if that is not known.' }),
    expiresAt: t.expose('expiresAt', time('When it ends by itself.')),
    lastUsedAt: t.field({
      ...time('Only its date counts. This and the next two fields stop changing at a decision, or at the close.'),
      resolve: ({ use }) => (use.kind === 'used' ? use.at : null),
    }),
    unusedSince: t.field({
      ...time('For access with no use on record: since when a use would have been seen.'),
      resolve: unusedSince,
    }),
    unknownUse: t.field({
      type: UnknownUseType,
      nullable: true,
      description: 'Why its last use is not known. Null if it is.',
      resolve: ({ use }) => (use.kind === 'unknown' ? use.cause : null),
    }),
    state: t.expose('status', { type: ItemStateType, description: 'What has become of it.' }),
    decidedAt: t.field({ ...time('When it was decided.'), resolve: ({ decision }) => decision?.at }),
    decidedBy: t.string({ nullable: true, description: 'Who decided.', resolve: ({ decision }) => decision?.by }),
    note: t.string({ nullable: true, description: 'Of whoever decided.', resolve: ({ decision }) => decision?.note }),
    isRemovedByClose: t.boolean({
      description: 'Nobody decided, and the review was set to remove such items.',
      resolve: ({ decision }) => decision?.isByClose ?? false,
    }),
    isHeld: t.exposeBoolean('isHeld', {
      description: 'The holder has it now. This also tells whether a task has been done since the close.',
    }),
    isOutside: t.exposeBoolean('isOutside', {
      description: 'An outside source or the settings give it, so removing it makes a task.',
    }),
    isDecidable: t.exposeBoolean('isDecidable', { description: 'The caller may keep or remove it now.' }),
    hasNoReviewer: t.exposeBoolean('hasNoReviewer', {
      description: 'It is pending, and nobody but its holder could take it away.',
    }),
  }),
});
