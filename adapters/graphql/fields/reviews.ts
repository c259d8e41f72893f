import type { ItemView } from '../../../application/reviews/item-views.ts';
import type { Progress } from '../../../application/reviews/read-review-progress.ts';
import type { ReviewView } from '../../../application/reviews/review-views.ts';
import { statusOf } from '../../../domain/reviews/review.ts';
import { evidencePaths } from '../../console/evidence-paths.ts';
import { builder, given, pageArgs, paged, pageType } from '../builder.ts';
import { ItemKindType, ItemStateType, ItemType, time } from './review-items.ts';

const ReviewStatusType = builder.enumType('ReviewStatus', {
  description: 'Where a review stands.',
  values: {
    OPEN: { value: 'open', description: 'Its items can be decided, also after its date.' },
    CLOSED: { value: 'closed', description: 'It cannot change.' },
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
