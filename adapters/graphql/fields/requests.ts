import type { RequestView } from '../../../application/requests/request-view.ts';
import { builder, given, pageArgs, paged, pageType } from '../builder.ts';
import { reasonArg } from './grants.ts';

const RequestStatusType = builder.enumType('RequestStatus', {
  description: 'Where a request stands. Only a pending one can change.',
  values: {
    PENDING: { value: 'pending', description: 'It waits for an answer.' },
    APPROVED: { value: 'approved', description: 'The role was granted.' },
    DENIED: { value: 'denied', description: 'It was refused.' },
    CANCELLED: { value: 'cancelled', description: 'It was withdrawn.' },
    EXPIRED: { value: 'expired', description: 'Nobody answered in time.' },
  } as const,
});

const RequestListType = builder.enumType('RequestList', {
  description: 'Whose requests.',
  values: {
    MINE: { value: 'mine', description: "The caller's own." },
    TO_DECIDE: { value: 'toDecide', description: "Other people's, for the roles that the caller may hand out." },
    ALL: { value: 'all', description: 'Takes a super admin or the permission ReadAudit.' },
  } as const,
});

const RequestType = builder.objectRef<RequestView>('AccessRequest').implement({
  description: "A person's wish for a role, or for entry to a portal, for a time.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'For `decideRequest` and `cancelRequest`.' }),
    status: t.expose('status', { type: RequestStatusType, description: 'Where it stands.' }),
    requester: t.id({ description: 'Their user id.', resolve: ({ requester }) => requester.name }),
    role: t.exposeString('role', { description: "One of the policy's roles, or `_entry`." }),
    scope: t.expose('scope', { type: 'Scope', description: 'Where it would apply.' }),
    minutes: t.exposeInt('minutes', { description: 'For how long, from the approval.' }),
    reason: t.exposeString('reason', { description: "The requester's." }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', description: 'When it lapses, if it has had no answer.' }),
    decidedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When it was closed.',
      resolve: ({ outcome }) => outcome?.at,
    }),
    decidedBy: t.string({ nullable: true, description: 'Who closed it.', resolve: ({ outcome }) => outcome?.by }),
    note: t.string({ nullable: true, description: 'Of whoever decided it.', resolve: ({ outcome }) => outcome?.note }),
    grantedUntil: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'Null unless it was approved.',
      resolve: ({ outcome }) => outcome?.grantedUntil,
    }),
  }),
});

const RequestPageType = pageType(RequestType);
const id = { required: true, description: "The request's id." } as const;

builder.queryField('accessRequests', (t) =>
  t.field({
    type: RequestPageType,
    description: 'Newest first.',
    args: {
      of: t.arg({ type: RequestListType, defaultValue: 'mine', description: 'Whose.' }),
      status: t.arg({ type: RequestStatusType, description: 'Left out, any.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { app, call }) => app.listRequests({ ...paged(args), of: args.of ?? 'mine' }, call),
  }),
);

builder.mutationFields((t) => ({
  requestAccess: t.field({
    type: RequestType,
    description: 'Any person may ask, for themselves. Those who may hand the role out are told.',
    args: {
      role: t.arg.string({ required: true, description: "One of the policy's roles, or `_entry` for a portal." }),
      on: t.arg({ type: 'Scope', required: true, description: 'Where it is to apply.' }),
      minutes: t.arg.int({ required: true, description: 'From 1 to `setup.requestMaxMinutes`.' }),
      reason: t.arg.string({ required: true, ...reasonArg }),
    },
    resolve: (_, args, { app, call }) => app.requestAccess(args, call),
  }),
  decideRequest: t.field({
    type: RequestType,
    description:
      'Takes the right to hand the role out, and nobody decides their own. One that is no longer pending is a CONFLICT.',
    args: {
      id: t.arg.id(id),
      approve: t.arg.boolean({ required: true, description: 'Approving never shortens what the requester holds.' }),
      note: t.arg.string({ description: 'For the requester, in up to 500 characters.' }),
    },
    resolve: (_, args, { app, call }) => app.decideRequest(given(args), call),
  }),
  cancelRequest: t.field({
    type: RequestType,
    description: "One's own, while it is pending.",
    args: { id: t.arg.id(id) },
    resolve: (_, args, { app, call }) => app.cancelRequest(args, call),
  }),
}));
