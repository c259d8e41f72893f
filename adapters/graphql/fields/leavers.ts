import type { Leaver, LeaverRecord } from '../../../application/ownership/describe-leaver.ts';
import { builder, given } from '../builder.ts';
import { RemainingSessionType } from './client-sessions.ts';
import { GrantType } from './grants.ts';
import { UserType, userIdArg } from './users.ts';

const LeaverRecordType = builder.objectRef<LeaverRecord>('LeaverRecord').implement({
  description: 'What the audit log keeps of an offboarding.',
  fields: (t) => ({
    at: t.expose('at', { type: 'DateTime', description: 'When.' }),
    by: t.exposeString('by', { nullable: true, description: 'Who did it.' }),
    details: t.expose('details', { type: 'JSON', description: 'What was ended and handed on, and the note.' }),
  }),
});

const LeaverType = builder.objectRef<Leaver>('Leaver').implement({
  description: 'What there is to see to when someone leaves.',
  fields: (t) => ({
    user: t.expose('user', { type: UserType, description: 'Who.' }),
    sessions: t.exposeInt('sessions', { description: 'How many are open.' }),
    tokens: t.exposeInt('tokens', { description: 'How many are live.' }),
    openRequests: t.exposeInt('openRequests', { description: 'How many wait for an answer.' }),
    clients: t.expose('clients', {
      type: [RemainingSessionType],
      description: "The clients at which they may have a session of the client's own. At most 500.",
    }),
    hasMoreClients: t.exposeBoolean('hasMoreClients', { description: 'Whether there are more.' }),
    soleGrants: t.expose('soleGrants', {
      type: [GrantType],
      description: 'Their roles that hand out others, where nobody else but super admins can. At most 500.',
    }),
    hasMoreSoleGrants: t.exposeBoolean('hasMoreSoleGrants', { description: 'Whether there may be more.' }),
    otherGrants: t.expose('otherGrants', {
      type: [GrantType],
      description: 'Their own other roles in the apps of `soleGrants`, which a successor gets too. The first 500.',
    }),
    otherGrantCount: t.exposeInt('otherGrantCount', { description: 'How many of those there are.' }),
    managedGroups: t.exposeStringList('managedGroups', { description: 'The groups whose manager they are.' }),
    services: t.exposeStringList('services', {
      description: 'Those that they made, or whose tokens they made or rotated.',
    }),
    isApolloSuperAdmin: t.exposeBoolean('isApolloSuperAdmin', {
      description:
        "Whether Apollo's setting `superAdmin` named them at the last import or sync. Offboarding does not change that setting.",
    }),
    records: t.expose('records', { type: [LeaverRecordType], description: 'The newest first.' }),
  }),
});

builder.queryField('leaver', (t) =>
  t.field({
    type: LeaverType,
    description: 'Takes the right to manage that user.',
    args: { userId: t.arg.id(userIdArg) },
    resolve: (_, args, { app, call }) => app.describeLeaver(args, call),
  }),
);

builder.mutationField('offboardUser', (t) =>
  t.field({
    type: UserType,
    description:
      'Disables a user, ends their sessions, tokens and requests, and keeps a record. Takes the right to manage that user.',
    args: {
      userId: t.arg.id(userIdArg),
      successor: t.arg.id({
        description:
          'Gets their `soleGrants` and `otherGrants`, and those of their `managedGroups` that the successor can then change. It takes the right to hand each role out.',
      }),
      note: t.arg.string({ description: 'For the record, in up to 500 characters.' }),
    },
    resolve: (_, args, { app, call }) => app.offboardUser(given(args), call),
  }),
);
