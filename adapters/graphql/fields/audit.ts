import type { SignInDay } from '../../../application/audit/count-sign-ins.ts';
import type { FoundEntry } from '../../../application/audit-search/namesakes.ts';
import { AUDIT_KINDS } from '../../../domain/audit/audit-entry.ts';
import { builder, given, pageArgs, paged, pageType } from '../builder.ts';

const AuditEntryType = builder.objectRef<FoundEntry>('AuditEntry').implement({
  description: 'One sign-in, failure or change.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Unique.' }),
    at: t.expose('at', { type: 'DateTime', description: 'When.' }),
    kind: t.exposeString('kind', { description: `One of ${AUDIT_KINDS.join(', ')}.` }),
    actor: t.exposeString('actor', {
      nullable: true,
      description: 'A user id or `service:NAME`; null when nobody was signed in.',
    }),
    via: t.exposeString('via', {
      nullable: true,
      description: '`session`, `basic`, `token:ID`, `vouched` or `trusted`.',
    }),
    address: t.exposeString('address', { description: 'The IP address; empty for the command line.' }),
    setUp: t.field({
      type: 'JSON',
      nullable: true,
      description: 'If applying a set-up made the change, its `name`, `file` and `commit`.',
      resolve: ({ setUp }) => setUp ?? null,
    }),
    targetType: t.exposeString('targetType', {
      description: '`user`, `group`, `service`, `resource`, `portal` or `store`.',
    }),
    target: t.exposeString('target', {
      nullable: true,
      description: 'By name; for a grant or a token, its holder. Null for a sign-in by an unknown name.',
    }),
    before: t.expose('before', { type: 'JSON', nullable: true, description: 'The state before.' }),
    after: t.expose('after', { type: 'JSON', nullable: true, description: 'The state after.' }),
    confirmed: t.exposeBoolean('confirmed', {
      description: 'False if a crash or an outage left it unknown whether the change was made.',
    }),
    earlierNamesakes: t.exposeIDList('earlierNamesakes', {
      description: 'The users and services in this entry that were deleted, and whose name another has today.',
    }),
  }),
});

const SignInDayType = builder.objectRef<SignInDay>('SignInDay').implement({
  description: "One day's sign-ins.",
  fields: (t) => ({
    date: t.exposeString('date', { description: 'YYYY-MM-DD.' }),
    succeeded: t.exposeInt('succeeded', { description: 'How many got in.' }),
    failed: t.exposeInt('failed', { description: 'How many did not.' }),
  }),
});

const AuditEntryPageType = pageType(AuditEntryType);
const DEFAULT_DAYS = 14;

builder.queryFields((t) => ({
  audit: t.field({
    type: AuditEntryPageType,
    description: 'Newest first. Takes a super admin or the permission ReadAudit.',
    args: {
      about: t.arg.id({
        description:
          'All that concerns a user id or `service:NAME`: what they did, what was done to them, their changes of group, and the grants of a group while they were in it.',
      }),
      actor: t.arg.string({ description: 'The whole name, in any case.' }),
      target: t.arg.string({ description: 'The whole name, in any case.' }),
      kind: t.arg.string({ description: 'Such as `grant.created`.' }),
      within: t.arg({
        type: 'Scope',
        description:
          'Only entries whose scope has these attributes, such as an app or a portal, and changes to the members of a group while it held such a grant.',
      }),
      role: t.arg.string({
        description:
          'Only entries about grants of this role, requests for it, and changes to the members of a group while it held it.',
      }),
      from: t.arg({ type: 'DateTime', description: 'Inclusive.' }),
      to: t.arg({ type: 'DateTime', description: 'Exclusive.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { app, call }) => app.searchAudit(paged(args), call),
  }),
  signInsByDay: t.field({
    type: [SignInDayType],
    description: 'Oldest first, ending today. Takes what `audit` takes.',
    args: {
      days: t.arg.int({ defaultValue: DEFAULT_DAYS, description: 'From 1 to 31.' }),
      utcOffsetMinutes: t.arg.int({ defaultValue: 0, description: 'Where midnight is: 480 for Beijing.' }),
    },
    resolve: (_, args, { app, call }) =>
      app.countSignIns({ days: DEFAULT_DAYS, utcOffsetMinutes: 0, ...given(args) }, call),
  }),
}));
