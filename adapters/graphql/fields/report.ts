import type { MembershipSpan } from '../../../application/reports/membership-spans.ts';
import type { ReportPage } from '../../../application/reports/read-access-report.ts';
import type { GrantSpan, Timeline } from '../../../application/reports/read-timeline.ts';
import type { Vocabulary, VocabularyDimension } from '../../../application/reports/read-vocabulary.ts';
import type { ReportLine, SignInFacts } from '../../../application/reports/report-lines.ts';
import { builder, given, pageType } from '../builder.ts';
import { atArg } from './decisions.ts';
import { GrantType } from './grants.ts';

const time = (description: string) => ({ type: 'DateTime', nullable: true, description }) as const;
const addedBy = {
  nullable: true,
  description:
    'Who added the person to the group. For an outside group it is the source, as in `(ldap)`. Null if it is not known.',
} as const;
const addedAt = time('When they were added, or the source first reported it. Null if it is not known.');

const SignInFactsType = builder.objectRef<SignInFacts>('SignInFacts').implement({
  description: 'How an account stands today, whatever time the report is about.',
  fields: (t) => ({
    lastSignInAt: t.expose('lastSignInAt', time('To the minute. Null when none is on record.')),
    hasSecondFactor: t.exposeBoolean('hasSecondFactor', {
      nullable: true,
      description: 'Null when a provider keeps its factors.',
    }),
  }),
});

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
    startedAt: t.expose('startedAt', time('When it began, or the period did. Null in a report on one instant.')),
    endedAt: t.expose(
      'endedAt',
      time('When it ended or its terms changed. Null if it lasted to the end of the period, or there is none.'),
    ),
    addedBy: t.exposeString('addedBy', addedBy),
    addedAt: t.expose('addedAt', addedAt),
    email: t.exposeString('email', { nullable: true, description: 'As it was then. Null when there is none.' }),
    source: t.exposeString('source', { nullable: true, description: 'Who owned the account. Null for a service.' }),
    signIn: t.expose('signIn', {
      type: SignInFactsType,
      nullable: true,
      description: 'Null without ManageUsers or ReadAudit, for a service, and for an account that has been deleted.',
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
    from: t.expose('from', time('Where the period begins. Null in a report on one instant.')),
    to: t.expose('to', time('Where it ends. Pass it as `to` for the next page, so that all are about one period.')),
  }),
});

const GrantSpanType = builder.objectRef<GrantSpan>('GrantSpan').implement({
  description: 'The life of one grant.',
  fields: (t) => ({
    grant: t.expose('grant', { type: GrantType, description: 'As it last stood.' }),
    endedAt: t.expose('endedAt', { type: 'DateTime', nullable: true, description: 'When it was revoked or ran out.' }),
  }),
});

const MembershipSpanType = builder.objectRef<MembershipSpan>('MembershipSpan').implement({
  description: 'A time in which someone was in a group, and could sign in.',
  fields: (t) => ({
    userId: t.exposeID('userId', { description: 'The member.' }),
    name: t.exposeString('name', { nullable: true, description: 'Their display name.' }),
    group: t.exposeID('group', { description: "The group's name." }),
    startedAt: t.expose('startedAt', { type: 'DateTime', description: 'When it began, or the timeline does.' }),
    endedAt: t.expose('endedAt', time('Null while it lasts.')),
    addedBy: t.exposeString('addedBy', addedBy),
    addedAt: t.expose('addedAt', addedAt),
  }),
});

const MembershipSpanPageType = pageType(MembershipSpanType);

const VocabularyDimensionType = builder.objectRef<VocabularyDimension>('VocabularyDimension').implement({
  description: 'A dimension that a policy had.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'As in a scope.' }),
    description: t.exposeString('description', { nullable: true, description: 'The latest one.' }),
    values: t.exposeStringList('values', { nullable: true, description: 'All that it listed. Null if it took any.' }),
  }),
});

const VocabularyType = builder.objectRef<Vocabulary>('Vocabulary').implement({
  description: 'What a question about the past may name.',
  fields: (t) => ({
    permissions: t.exposeStringList('permissions', { description: 'Those that some role gave, but for system roles.' }),
    dimensions: t.expose('dimensions', { type: [VocabularyDimensionType], description: 'The latest first.' }),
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
    memberships: t.field({
      type: MembershipSpanPageType,
      description:
        'Up to `limit` memberships of the groups that held the grants, but for `everyone`. Those that began or ended last come first.',
      resolve: (timeline) => timeline.memberships(),
    }),
  }),
});

const on = {
  type: 'Scope',
  required: true,
  description: 'An app, a portal, a part of one, or `{}` for everything.',
} as const;
const permission = { description: 'Only what gives this permission, in any part of the scope. Left out, any.' };
const to = {
  type: 'DateTime',
  description: 'The last instant of the period. Left out or in the future, now.',
} as const;
const DEFAULT_LIMIT = 50;

builder.queryFields((t) => ({
  accessReport: t.field({
    type: ReportPageType,
    description: 'Everyone who may do anything within a scope, and through what. Takes what `whoCan` takes.',
    args: {
      on: t.arg(on),
      at: t.arg(atArg),
      from: t.arg({ type: 'DateTime', description: 'In the place of `at`, the first instant of a period.' }),
      to: t.arg(to),
      permission: t.arg.string(permission),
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
      permission: t.arg.string(permission),
      limit: t.arg.int({ defaultValue: DEFAULT_LIMIT, description: 'From 1 to 500.' }),
    },
    resolve: (_, args, { app, call }) => app.readTimeline({ limit: DEFAULT_LIMIT, ...given(args) }, call),
  }),
  vocabulary: t.field({
    type: VocabularyType,
    description:
      'The permissions and dimensions of all the versions of a policy that were in force during a period. For a time before the portal was registered, it takes CheckAccess.',
    args: {
      portal: t.arg.id({ description: "The portal's name. Left out, it is about the policy file." }),
      from: t.arg({ type: 'DateTime', required: true, description: 'The first instant of the period.' }),
      to: t.arg(to),
    },
    resolve: (_, args, { app, call }) => app.readVocabulary(given(args), call),
  }),
}));
