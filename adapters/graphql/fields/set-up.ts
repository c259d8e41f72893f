import type { ArgBuilder } from '@pothos/core';
import { callerOf } from '../../../application/use-case/call.ts';
import type { Snapshot } from '../../../domain/audit/audit-entry.ts';
import { refusal } from '../../../domain/errors.ts';
import { remembered } from '../../../domain/remembered.ts';
import { failedPlan, type SetUpPlan, shortened } from '../../../domain/set-up/plan.ts';
import type { SetUp } from '../../../domain/set-up/set-up.ts';
import { builder, given, type Types } from '../builder.ts';
import type { Context } from '../context.ts';
import { MAX_ANSWER_CHARACTERS } from '../limits/budget.ts';
import { SetUpQueue } from '../limits/set-up-queue.ts';

/** An answer over its limit is thrown away, and a run that has been applied would then seem to have failed. */
const MAX_PLAN_LENGTH = MAX_ANSWER_CHARACTERS * 0.75;

const ANSWER =
  'The answer is the plan as `gatehouse plan --json` prints it, with `mistakes`, `refusals`, `failedExpectations`, `changes`, `drift` and `access`.';

const planArgs = (arg: ArgBuilder<PothosSchemaTypes.ExtendDefaultTypes<Types>>) => ({
  setUp: arg({
    type: 'JSON',
    required: true,
    description:
      'As in a file, but with every value given, and a secret as `{ value }`. A large one is sent as a text: its JSON in gzip, and then in base64.',
    extensions: { isFile: true },
  }),
  adopt: arg.boolean({
    description:
      'Takes over what it names and a hand or another set-up made, and lets go what they put into something that it removes.',
  }),
  restoreReviewed: arg.boolean({ description: 'Gives again what a review has removed.' }),
});

const asJson = (answer: SetUpPlan | SetUp): Snapshot => answer as unknown as Snapshot;

const queueOf = remembered((_: Context['app']) => new SetUpQueue());
const inTurn = <T>({ app, call }: Context, work: () => Promise<T>): Promise<T> =>
  queueOf(app).run(callerOf(call).userId, Date.now(), work);

const haveSentOne = new WeakSet<Context['call']>();

/** A few kilobytes can unpack to megabytes. So a stranger gets none unpacked, and anyone else one at a time. */
async function withSetUp(sent: unknown, context: Context, use: (setUp: SetUp) => Promise<SetUpPlan>) {
  const { call } = context;
  callerOf(call);
  if (haveSentOne.has(call)) throw refusal('oneSetUpOnly');
  haveSentOne.add(call);
  return inTurn(context, async () => {
    const { setUp, mistakes } = await (await import('../../set-up/sent-set-up.ts')).readSentSetUp(sent);
    return asJson(setUp ? shortened(await use(setUp), MAX_PLAN_LENGTH) : failedPlan('', mistakes));
  });
}

builder.queryFields((t) => ({
  planSetUp: t.field({
    type: 'JSON',
    description: `What applying a set-up would change, and who would gain or lose what. It writes nothing, and tells only of what the caller may read. ${ANSWER}`,
    args: planArgs(t.arg),
    resolve: (_, args, context) =>
      withSetUp(args.setUp, context, (setUp) => context.app.planSetUp({ ...given(args), setUp }, context.call)),
    extensions: { isLong: true },
  }),
  exportSetUp: t.field({
    type: 'JSON',
    description: "What the caller may read of today's set-up, in the form of a file and with no secret.",
    args: { name: t.arg.id({ description: 'The name to give it. Left out, `main`.' }) },
    resolve: (_, args, context) =>
      inTurn(context, () => context.app.exportSetUp(given(args), context.call).then(asJson)),
    extensions: { isLong: true },
  }),
}));

builder.mutationField('applySetUp', (t) =>
  t.field({
    type: 'JSON',
    description: `Makes a set-up so. Each change takes the rights that it takes by itself. ${ANSWER} If anything stops the run, \`isApplied\` is false and nothing has been written.`,
    args: {
      ...planArgs(t.arg),
      force: t.arg.boolean({ description: 'Also if that removes most of what it manages, and more than ten things.' }),
      confirmed: t.arg.string({
        description: 'The `fingerprint` of an earlier answer. That plan is applied as with `force`, and no other is.',
      }),
      file: t.arg.string({ description: 'Where the set-up is changed. The audit log and the console show it.' }),
      commit: t.arg.string({ description: 'The version of the file, for the audit log.' }),
    },
    resolve: (_, args, context) =>
      withSetUp(args.setUp, context, (setUp) => context.app.applySetUp({ ...given(args), setUp }, context.call)),
  }),
);
