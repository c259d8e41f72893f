import type { ExplainedRefusal } from '../../../application/users/list-refusals.ts';
import { MAX_REFUSALS } from '../../../domain/audit/recent-refusals.ts';
import { builder } from '../builder.ts';
import { ExplanationType } from './explanations.ts';

const StepType = builder.enumType('RefusalStep', {
  description: 'Where someone was turned away.',
  values: {
    SIGN_IN: { value: 'signIn', description: 'When they said who they are.' },
    PROXY: { value: 'proxy', description: 'At a site behind a proxy.' },
    CLIENT: { value: 'client', description: 'When they signed in to an OpenID Connect client.' },
  } as const,
});

const RefusalType = builder.objectRef<ExplainedRefusal>('Refusal').implement({
  description: 'A time that a person could not get in.',
  fields: (t) => ({
    refusedAt: t.expose('at', { type: 'DateTime', description: 'When it last happened, to within a minute.' }),
    step: t.expose('step', { type: StepType, description: 'Where.' }),
    permission: t.string({
      nullable: true,
      description: 'What they asked for, which is `_enter` for a portal. Null for a sign-in.',
      resolve: ({ question }) => question?.permission,
    }),
    scope: t.field({
      type: 'Scope',
      nullable: true,
      description: 'On what. Null for a sign-in.',
      resolve: ({ question }) => question?.on,
    }),
    cause: t.expose('cause', { type: ExplanationType, description: 'Why.' }),
    remedy: t.expose('remedy', { type: ExplanationType, description: 'What would let them in.' }),
  }),
});

builder.queryField('refusals', (t) =>
  t.field({
    type: [RefusalType],
    description: `A person's last ${MAX_REFUSALS} different refusals within a week, the newest first. Takes ManageUsers.`,
    args: { userId: t.arg.id({ required: true, description: 'Whose.' }) },
    resolve: (_, input, { app, call }) => app.listRefusals(input, call),
  }),
);
