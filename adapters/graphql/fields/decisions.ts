import type { AllowedService, Part } from '../../../application/access/allowed.ts';
import type { Entitlement } from '../../../application/access/entitlements.ts';
import type { Allowed, AllowedUser } from '../../../application/access/who-can.ts';
import type { Decision } from '../../../domain/access/permission-validator.ts';
import { aboutArg, builder, given, pageArgs, paged, pageType } from '../builder.ts';
import { GrantType } from './grants.ts';
import { UserType } from './users.ts';

const permission = {
  required: true,
  description: "One of the policy file's permissions or, with `_portal`, `_enter` or one of that portal's.",
} as const;
const on = { type: 'Scope', required: true, description: 'The resource.' } as const;

export const atArg = {
  type: 'DateTime',
  description: 'Answers as at that time. One that history does not cover is an error. Left out, now.',
} as const;

const dryRunArg = {
  description: 'For a question that is only tried out. Otherwise what allows it is recorded as used.',
} as const;

const Question = builder.inputType('Question', {
  description: 'May they do that, here?',
  fields: (t) => ({ permission: t.string(permission), on: t.field(on) }),
});

export const DecisionType = builder.objectRef<Decision>('Decision').implement({
  description: 'The answer to a question.',
  fields: (t) => ({
    allowed: t.exposeBoolean('allowed', { description: 'False unless something allows it.' }),
    reason: t.exposeString('reason', {
      description: 'One sentence for a person: which grant allows it, or what is missing.',
    }),
    grant: t.expose('grant', {
      type: GrantType,
      nullable: true,
      description: 'Null when denied, and for a super admin.',
    }),
  }),
});

const EntitlementType = builder.objectRef<Entitlement>('Entitlement').implement({
  description: 'Permissions that someone has in one scope.',
  fields: (t) => ({
    permissions: t.exposeStringList('permissions', { description: 'Each is allowed wherever the scope applies.' }),
    ifOwner: t.exposeStringList('ifOwner', { description: 'Each is allowed only on what they own.' }),
    scope: t.expose('scope', { type: 'Scope', description: "The grant's scope, less any narrowing of the token." }),
    grant: t.expose('grant', { type: GrantType, nullable: true, description: 'Null for a super admin.' }),
  }),
});

const PartType = builder.objectRef<Part>('AllowedPart').implement({
  description: 'A part of a scope in which something is allowed.',
  fields: (t) => ({
    scope: t.expose('scope', { type: 'Scope', description: 'Which.' }),
    decision: t.expose('decision', { type: DecisionType, description: 'Why.' }),
  }),
});

const parts = {
  type: [PartType] as [typeof PartType],
  description:
    'With `partly`, the widest 100 parts in which it is allowed. Empty if it is allowed in all of the scope.',
};

const AllowedUserType = builder.objectRef<AllowedUser>('AllowedUser').implement({
  description: 'A person who is allowed.',
  fields: (t) => ({
    user: t.expose('user', { type: UserType, description: 'Who.' }),
    parts: t.expose('parts', parts),
    decision: t.expose('decision', { type: DecisionType, description: 'Why.' }),
  }),
});

const AllowedServiceType = builder.objectRef<AllowedService>('AllowedService').implement({
  description: 'A service that is allowed.',
  fields: (t) => ({
    name: t.exposeID('name', { description: 'Which.' }),
    parts: t.expose('parts', parts),
    decision: t.expose('decision', { type: DecisionType, description: 'Why.' }),
  }),
});

const AllowedPageType = builder.objectRef<Allowed>('AllowedPage').implement({
  description: 'Who may do a thing.',
  fields: (t) => ({
    items: t.expose('items', {
      type: [AllowedUserType],
      description: 'This page of people, in the order of the user id.',
    }),
    hasMore: t.exposeBoolean('hasMore', { description: 'Whether a later page exists.' }),
    services: t.expose('services', { type: [AllowedServiceType], description: 'All of them, with every page.' }),
  }),
});

const EntitlementPageType = pageType(EntitlementType);

builder.queryFields((t) => ({
  can: t.boolean({
    description:
      'About the caller. Asking about another user, or `service:NAME`, takes a super admin or the permission CheckAccess. `userId` may also be the claim `sub`, unless an account has that as its username. An unknown user may do nothing.',
    args: {
      permission: t.arg.string(permission),
      on: t.arg(on),
      userId: aboutArg(t.arg),
      at: t.arg(atArg),
      dryRun: t.arg.boolean(dryRunArg),
    },
    resolve: async (_, args, { app, call }) => {
      const [decision] = await app.checkAccess(
        {
          questions: [args],
          userId: args.userId ?? undefined,
          at: args.at ?? undefined,
          dryRun: args.dryRun ?? undefined,
        },
        call,
      );
      return decision?.allowed ?? false;
    },
  }),
  check: t.field({
    type: [DecisionType],
    description: 'Up to 1,000 questions, answered in order.',
    args: {
      questions: t.arg({ type: [Question], required: true, description: 'One bad question fails them all.' }),
      userId: aboutArg(t.arg),
      at: t.arg(atArg),
      dryRun: t.arg.boolean(dryRunArg),
    },
    resolve: (_, args, { app, call }) => app.checkAccess(given(args), call),
  }),
  entitlements: t.field({
    type: EntitlementPageType,
    description: 'What a user may do, directly and through groups.',
    args: { userId: aboutArg(t.arg), ...pageArgs(t.arg) },
    resolve: (_, args, { app, call }) => app.listEntitlements(paged(args), call),
  }),
  whoCan: t.field({
    type: AllowedPageType,
    description:
      'Who may do a thing here, with groups expanded and super admins included. Takes CheckAccess, or the right to hand out roles here.',
    args: {
      permission: t.arg.string(permission),
      on: t.arg(on),
      at: t.arg(atArg),
      partly: t.arg.boolean({ description: 'Also those who may do it in only a part of the scope.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { app, call }) => app.whoCan(paged(args), call),
  }),
}));
