import type { ObjectRef } from '@pothos/core';
import type { LeaversTokens } from '../../../application/overview/find-leavers-tokens.ts';
import type { UnusedGrant } from '../../../application/overview/find-unused-grants.ts';
import type { Findings, Search } from '../../../application/overview/findings.ts';
import type { Call } from '../../../application/use-case/call.ts';
import { builder, pageArgs, paged, type Types } from '../builder.ts';
import type { Context } from '../context.ts';
import { GrantType } from './grants.ts';
import { OwnerlessType } from './ownership.ts';
import { RoleConflictType } from './policies.ts';
import { ReviewType } from './reviews.ts';
import { TokenType } from './tokens.ts';
import { UserType } from './users.ts';

type Ref<T> = ObjectRef<PothosSchemaTypes.ExtendDefaultTypes<Types>, T>;

function findingsType<T>(item: Ref<T>): Ref<Findings<T>> {
  return builder.objectRef<Findings<T>>(`${item.name}Findings`).implement({
    description: 'What one stretch of a search has found. A request looks at a limited number of records.',
    fields: (t) => ({
      items: t.field({
        type: [item],
        description: 'There may be none, though more follow.',
        resolve: (it) => it.items,
      }),
      next: t.string({
        nullable: true,
        description: 'Pass it as `after` to go on. Null once everything has been looked at.',
        resolve: ({ next }) => next,
      }),
    }),
  });
}

function line<T>(
  name: string,
  type: Ref<Findings<T>>,
  useCaseOf: (app: Context['app']) => (search: Search, call: Call) => Promise<Findings<T>>,
  description: string,
): void {
  builder.queryField(name, (t) =>
    t.field({
      type,
      description,
      args: { after: t.arg.string({ description: 'The `next` of the answer before.' }), limit: pageArgs(t.arg).limit },
      resolve: (_, args, { app, call }) => useCaseOf(app)(paged(args), call),
    }),
  );
}

const UnusedGrantType = builder.objectRef<UnusedGrant>('UnusedGrant').implement({
  description: 'A grant that none of its holders has used for 90 days.',
  fields: (t) => ({
    grant: t.expose('grant', { type: GrantType, description: 'Which.' }),
    lastUsedAt: t.expose('lastUsedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'Exact to the day. Null if no use is on record.',
    }),
  }),
});

const LeaversTokensType = builder.objectRef<LeaversTokens>('LeaversTokens').implement({
  description: "A service's live tokens whose secret was shown to someone who has left.",
  fields: (t) => ({
    service: t.exposeID('service', { description: "The service's name." }),
    tokens: t.expose('tokens', { type: [TokenType], description: 'Rotate or revoke these.' }),
    leavers: t.exposeIDList('leavers', { description: 'Who made or rotated them, as far as their names are known.' }),
  }),
});

const UserFindingsType = findingsType(UserType);

line(
  'ownerless',
  findingsType(OwnerlessType),
  (app) => app.findOwnerless,
  'What has nobody in charge, or loses its last owner within 14 days. Takes CheckAccess or Configure. ManageUsers shows the groups.',
);
line(
  'adminsWithoutFactor',
  UserFindingsType,
  (app) => app.findAdminsWithoutFactor,
  'Super admins and holders of ManageUsers or Configure, if they could have a second factor here and have none. Takes ManageUsers.',
);
line(
  'dormantAccounts',
  UserFindingsType,
  (app) => app.findDormantAccounts,
  'Enabled accounts with no sign-in and no use of a token for 90 days, and no open session. Takes ManageUsers.',
);
line(
  'unusedGrants',
  findingsType(UnusedGrantType),
  (app) => app.findUnusedGrants,
  'Grants that are known to be unused for 90 days: all with CheckAccess, and else those that the caller could revoke.',
);
line(
  'leaversTokens',
  findingsType(LeaversTokensType),
  (app) => app.findLeaversTokens,
  "Services' tokens that were made or rotated by someone who is now disabled or deleted. Takes a super admin.",
);
line(
  'allRoleConflicts',
  findingsType(RoleConflictType),
  (app) => app.findRoleConflicts,
  'As `roleConflicts`: in every portal with CheckAccess or Configure, and else in those that the caller owns.',
);
line(
  'overdueReviews',
  findingsType(ReviewType),
  (app) => app.findOverdueReviews,
  'Of the `reviews` that the caller sees, those that are open past their date. The longest overdue comes first.',
);
