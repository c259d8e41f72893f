import type { ReportPage } from '../../../application/reports/read-access-report.ts';
import type { GrantSpan, Timeline } from '../../../application/reports/read-timeline.ts';
import type { ReportLine } from '../../../application/reports/report-lines.ts';
import { builder, given } from '../builder.ts';
import { atArg } from './decisions.ts';
import { GrantType } from './grants.ts';

const ReportLineType = builder.objectRef<ReportLine>('ReportLine').implement({
  description: 'One thing that a person or a service may do.',
  fields: (t) => ({
    holder: t.exposeID('holder', { description: 'A user id, or `service:NAME`.' }),
    name: t.exposeString('name', {
      nullable: true,
      description: "A person's display name, or a service's description.",
    }),
    permissions: t.exposeStringList('permissions', {
      description:
        "Those of the grant's role. For a super admin it is empty or, in a portal that has a policy, `_enter` and `_admit`.",
    }),
    ifOwner: t.exposeStringList('ifOwner', { description: 'Those that the role gives only on what its holder owns.' }),
    grant: t.expose('grant', {
      type: GrantType,
      nullable: true,
      description: "Null for a super admin, who may do everything but what a portal's policy defines.",
    }),
  }),
});

const ReportPageType = builder.objectRef<ReportPage>('AccessReport').implement({
  description: 'One page of an access report.',
  fields: (t) => ({
    lines: t.expose('lines', {
      type: [ReportLineType],
      description: 'Services first, then people in the order of the user id.',
    }),
    next: t.exposeString('next', { nullable: true, description: 'The `after` of the next page. Null on the last.' }),
  }),
});

const GrantSpanType = builder.objectRef<GrantSpan>('GrantSpan').implement({
  description: 'The life of one grant.',
  fields: (t) => ({
    grant: t.expose('grant', { type: GrantType, description: 'As it last stood.' }),
    endedAt: t.expose('endedAt', { type: 'DateTime', nullable: true, description: 'When it was revoked or ran out.' }),
  }),
});

const TimelineType = builder.objectRef<Timeline>('AccessTimeline').implement({
  description: 'The grants of a scope over time.',
  fields: (t) => ({
    from: t.expose('from', {
      type: 'DateTime',
      description: 'As asked, or where history or the app or portal begins.',
    }),
    to: t.expose('to', { type: 'DateTime', description: 'Now.' }),
    items: t.expose('items', { type: [GrantSpanType], description: 'Those that began or ended last come first.' }),
    hasMore: t.exposeBoolean('hasMore', { description: 'Whether there are others. Of over 50,000, none is listed.' }),
  }),
});

const on = {
  type: 'Scope',
  required: true,
  description: 'An app, a portal, a part of one, or `{}` for everything.',
} as const;
const DEFAULT_LIMIT = 50;

builder.queryFields((t) => ({
  accessReport: t.field({
    type: ReportPageType,
    description: 'Everyone who may do anything within a scope, and through what. Takes what `whoCan` takes.',
    args: {
      on: t.arg(on),
      at: t.arg(atArg),
      after: t.arg.string({ description: 'The `next` of the page before.' }),
      limit: t.arg.int({ defaultValue: DEFAULT_LIMIT, description: 'At most this many people, from 1 to 500.' }),
    },
    resolve: (_, args, { app, call }) => app.readAccessReport({ limit: DEFAULT_LIMIT, ...given(args) }, call),
  }),
  accessTimeline: t.field({
    type: TimelineType,
    description: 'The grants that reached into a scope at any time since `from`. Takes what `whoCan` takes.',
    args: {
      on: t.arg(on),
      from: t.arg({ type: 'DateTime', required: true, description: 'Where it starts.' }),
      limit: t.arg.int({ defaultValue: DEFAULT_LIMIT, description: 'From 1 to 500.' }),
    },
    resolve: (_, args, { app, call }) => app.readTimeline({ limit: DEFAULT_LIMIT, ...given(args) }, call),
  }),
}));
