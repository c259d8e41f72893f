import type { ItemView } from '../../../application/reviews/item-views.ts';
import type { Progress } from '../../../application/reviews/read-review-progress.ts';
import type { ReviewView } from '../../../application/reviews/review-views.ts';
import type { RoleInScope } from '../../../domain/access/grant.ts';
import { statusOf } from '../../../domain/reviews/review.ts';
import { holderId, unusedSince } from '../../../domain/reviews/review-item.ts';
import { evidencePaths } from '../../console/evidence-paths.ts';
import { builder, given, pageArgs, paged, pageType } from '../builder.ts';
import { SubjectType } from './grants.ts';

const ReviewStatusType = builder.enumType('ReviewStatus', {
  description: 'Where a review stands.',
  values: {
    OPEN: { value: 'open', description: 'Its items can be decided, also after its date.' },
    CLOSED: { value: 'closed', description: 'It cannot change.' },
  } as const,
});

const ItemKindType = builder.enumType('ReviewItemKind', {
  description: 'What an item is about.',
  values: {
    GRANT: { value: 'grant', description: 'A role, or entry to a portal.' },
    MEMBERSHIP: { value: 'membership', description: 'A place in a group that holds a role.' },
    SUPER_ADMIN: { value: 'superAdmin', description: 'Being a super admin.' },
  } as const,
});

const ItemStateType = builder.enumType('ReviewItemState', {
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

const ItemListType = builder.enumType('ReviewItemList', {
  description: 'Whose items.',
  values: {
    TO_DECIDE: { value: 'toDecide', description: "Those that wait for the caller's decision." },
    MINE: { value: 'mine', description: 'Those that go to the caller, in any state.' },
    ALL: { value: 'all', description: "Takes a super admin, an auditor or an owner of the review's app or portal." },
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

const ProgressType = builder.objectRef<Progress>('ReviewProgress').implement({
  description: "How many of a review's items are in each state.",
  fields: (t) => ({
    total: t.exposeInt('total', { description: 'All of them.' }),
    pending: t.exposeInt('pending', { description: 'Those that wait. In a closed review there are none.' }),
    kept: t.exposeInt('kept', { description: 'Those that were kept.' }),
    removed: t.exposeInt('removed', { description: 'Those that the review took away.' }),
    tasks: t.exposeInt('task', { description: 'Those that an outside source has yet to drop.' }),
    done: t.exposeInt('done', { description: 'The tasks that are done.' }),
    gone: t.exposeInt('gone', { description: 'Those that ended in another way.' }),
    undecided: t.exposeInt('undecided', { description: 'Those that stayed with no decision at the close.' }),
  }),
});

const time = (description: string) => ({ type: 'DateTime', nullable: true, description }) as const;

export const ReviewType = builder.objectRef<ReviewView>('Review').implement({
  description: 'One round in which those who could take access away say whether it is still needed.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'For `reviewItems` and `closeReview`.' }),
    name: t.exposeString('name', { description: 'The rounds of a repeating review share it.' }),
    scope: t.expose('scope', { type: 'Scope', description: 'An app, a portal, or `{}` for the company.' }),
    status: t.field({
      type: ReviewStatusType,
      description: 'Where it stands.',
      resolve: statusOf,
    }),
    startedAt: t.expose('startedAt', { type: 'DateTime', description: 'When its items were gathered.' }),
    startedBy: t.id({ description: 'Who started its first round.', resolve: ({ starter }) => starter.userId }),
    dueAt: t.expose('dueAt', { type: 'DateTime', description: 'When it should be finished.' }),
    isOverdue: t.exposeBoolean('isOverdue', { description: 'It is still open after `dueAt`.' }),
    closedAt: t.expose('closedAt', time('When it was closed.')),
    closedBy: t.id({ nullable: true, description: 'Who closed it.', resolve: ({ closer }) => closer?.userId }),
    removeUndecided: t.exposeBoolean('removeUndecided', {
      description: 'It closes by itself at `dueAt`, and the close removes what is undecided.',
    }),
    repeatMonths: t.exposeInt('repeatMonths', { nullable: true, description: 'The months between its rounds.' }),
    round: t.exposeInt('round', { description: 'Counts from 1.' }),
    nextAt: t.expose('nextAt', time('When the next round starts. Null once it has, or if there is to be none.')),
    hasItemsToDecide: t.boolean({
      description: "Whether any item waits for the caller's decision.",
      resolve: async ({ id }, _, { app, call }) =>
        (await app.listReviewItems({ review: id, offset: 0, limit: 1 }, call)).items.length > 0,
    }),
    isReadable: t.exposeBoolean('isReadable', {
      description: 'The caller may read all its items, its progress and its evidence.',
    }),
    isClosable: t.exposeBoolean('isClosable', { description: 'The caller may close it, or stop its repeat.' }),
    progress: t.field({
      type: ProgressType,
      nullable: true,
      description: 'Null unless it `isReadable`.',
      resolve: ({ id, isReadable }, _, { app, call }) => (isReadable ? app.readReviewProgress({ id }, call) : null),
    }),
    csvPath: t.string({
      description: "Below Gatehouse's public URL: every item, as a file to download.",
      resolve: ({ id }) => evidencePaths(id).csv,
    }),
    summaryPath: t.string({
      description: "Below Gatehouse's public URL: a page to print. It takes `?lang=en` or `?lang=zh-CN`.",
      resolve: ({ id }) => evidencePaths(id).summary,
    }),
  }),
});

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

const ReviewPageType = pageType(ReviewType);
const ItemPageType = pageType(ItemType);
const id = { required: true, description: "The review's id." } as const;
const keep = { required: true, description: 'False removes the access at once.' } as const;
const note = { description: 'For the record, in up to 500 characters.' } as const;

builder.queryFields((t) => ({
  review: t.field({
    type: ReviewType,
    nullable: true,
    description: 'Null unless it is among those that `reviews` lists for the caller.',
    args: { id: t.arg.id(id) },
    resolve: (_, args, { app, call }) => app.findReview(args, call),
  }),
  reviews: t.field({
    type: ReviewPageType,
    description: 'Those that the caller may read, and the open ones with items that go to the caller. Newest first.',
    args: { status: t.arg({ type: ReviewStatusType, description: 'Left out, any.' }), ...pageArgs(t.arg) },
    resolve: (_, args, { app, call }) => app.listReviews(paged(args), call),
  }),
  reviewItems: t.field({
    type: ItemPageType,
    description:
      'The items of a review that the caller is to decide. Those of one app, portal or group come together, by holder.',
    args: {
      review: t.arg.id(id),
      of: t.arg({ type: ItemListType, defaultValue: 'toDecide', description: 'Whose.' }),
      state: t.arg({ type: ItemStateType, description: 'Left out, any.' }),
      kind: t.arg({ type: ItemKindType, description: 'Left out, any.' }),
      keyword: t.arg.string({ description: 'A part of the holder, the role, the group or a value of the scope.' }),
      unusedDays: t.arg.int({ description: 'Only those known to have gone unused for at least so many days.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { app, call }) => app.listReviewItems(paged(args), call),
  }),
}));

builder.mutationFields((t) => ({
  startReview: t.field({
    type: ReviewType,
    description:
      'Takes a super admin, an auditor, or an owner of the app or portal. If the caller has this very review open, it is returned as it is.',
    args: {
      name: t.arg.string({ required: true, description: 'Up to 128 characters.' }),
      on: t.arg({ type: 'Scope', required: true, description: 'An app, a portal, or `{}` for the company.' }),
      dueAt: t.arg({ type: 'DateTime', required: true, description: 'Within 366 days, and before the next round.' }),
      repeatMonths: t.arg.int({ description: 'From 1 to 12: a new round starts so often. Left out, it runs once.' }),
      removeUndecided: t.arg.boolean({
        description:
          'It closes by itself at `dueAt`, and the close removes what is undecided. This takes a super admin or an owner.',
      }),
    },
    resolve: (_, args, { app, call }) => app.startReview(given(args), call),
  }),
  decideReviewItem: t.field({
    type: ItemType,
    description:
      'Takes the right to take the access away, and nobody decides their own. Keeping what has been removed is a CONFLICT. `ownerlessAfter` says beforehand whether a removal would leave something with no owner.',
    args: {
      id: t.arg.id({ required: true, description: "The item's id." }),
      keep: t.arg.boolean(keep),
      note: t.arg.string(note),
    },
    resolve: async (_, { id, ...args }, { app, call }) =>
      (await app.decideReviewItems({ ids: [id], ...given(args) }, call))[0] as ItemView,
  }),
  decideReviewItems: t.field({
    type: [ItemType],
    description: 'As `decideReviewItem`, in the order given. If one of them is refused, none is decided.',
    args: {
      ids: t.arg.idList({ required: true, description: 'Up to 1,000 items of one review.' }),
      keep: t.arg.boolean(keep),
      note: t.arg.string(note),
    },
    resolve: (_, args, { app, call }) => app.decideReviewItems(given(args), call),
  }),
  closeReview: t.field({
    type: ReviewType,
    description: 'Takes someone for whom it `isClosable`. One that is closed is returned as it is.',
    args: { id: t.arg.id(id) },
    resolve: (_, args, { app, call }) => app.closeReview(args, call),
  }),
  stopRepeatingReview: t.field({
    type: ReviewType,
    description: 'No later round starts, and one that is open stays open. Takes what `closeReview` takes.',
    args: { id: t.arg.id({ required: true, description: 'The id of any of its rounds.' }) },
    resolve: (_, args, { app, call }) => app.stopRepeatingReview(args, call),
  }),
}));
