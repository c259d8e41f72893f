import type { ListedGrant } from '../../../application/access/list-grants.ts';
import type { ResourceView } from '../../../application/access/list-resources.ts';
import type { NewValue } from '../../../application/access/scope-values.ts';
import type { GrantWarnings } from '../../../application/access/warn-of-grant.ts';
import { isPortalRole } from '../../../domain/access/role-ids.ts';
import type { Subject } from '../../../domain/subject.ts';
import { aboutArg, builder, given, keywordArg, pageArgs, paged, pageType } from '../builder.ts';
import type { Context } from '../context.ts';
import { ExplanationType } from './explanations.ts';

const SubjectKind = builder.enumType('SubjectKind', {
  description: 'What can hold a grant.',
  values: {
    USER: { value: 'user', description: 'A person.' },
    GROUP: { value: 'group', description: 'A local group, an outside one, or `everyone`.' },
    SERVICE: { value: 'service', description: 'A machine account.' },
  } as const,
});

export const SubjectType = builder.objectRef<Subject>('Subject').implement({
  description: 'The holder of a grant or a token.',
  fields: (t) => ({
    kind: t.expose('kind', { type: SubjectKind, description: 'Which sort of holder.' }),
    name: t.exposeID('name', { description: 'The user id, or the name of the group or service.' }),
  }),
});

export const SubjectInput = builder.inputType('SubjectInput', {
  description: 'Exactly one holder.',
  isOneOf: true,
  fields: (t) => ({
    user: t.id({ description: 'A user id.' }),
    group: t.id({ description: 'A group, `everyone`, or an outside group such as `ldap:admins`.' }),
    service: t.id({ description: "A service's name." }),
  }),
});

/** What is stored of a portal's role is its id. */
export const roleName = ({ role }: { readonly role: string }, _: unknown, { app, call }: Context) =>
  isPortalRole(role) ? app.nameRole({ role }, call) : role;

export const GrantType = builder.objectRef<ListedGrant>('Grant').implement({
  description: "A role that applies wherever each attribute of its scope equals the resource's.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'For `revokeGrant`.' }),
    subject: t.expose('subject', { type: SubjectType, description: 'Who holds it.' }),
    role: t.string({
      description: "A role of the policy file or of the scope's portal, or `_entry` or `_owner`.",
      resolve: roleName,
    }),
    scope: t.expose('scope', { type: 'Scope', description: '`{}` covers everything.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', nullable: true, description: 'Null for never.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was first given.' }),
    createdBy: t.exposeString('createdBy', { description: 'Who first gave it.' }),
    renewedBy: t.exposeString('renewedBy', { nullable: true, description: 'Who last gave it again, on other terms.' }),
    reason: t.exposeString('reason', { nullable: true, description: 'Why it was given.' }),
    requestId: t.exposeID('requestId', { nullable: true, description: 'The request that it rests on.' }),
    isInert: t.boolean({
      description: 'The policy has lost its role or one of its dimensions, so it allows nothing.',
      resolve: (grant) => grant.isInert ?? false,
    }),
  }),
});

export const ResourceType = builder.objectRef<ResourceView>('Resource').implement({
  description: "A value of the policy's first dimension, such as an app.",
  fields: (t) => ({
    name: t.exposeString('name', { description: 'The value.' }),
    scope: t.expose('scope', { type: 'Scope', description: 'The scope that covers all of it.' }),
    isUnregistered: t.boolean({
      description: 'It has grants and is not registered. Told only to those who reach every resource.',
      resolve: (resource) => resource.isUnregistered ?? false,
    }),
  }),
});

export const NewValueType = builder.objectRef<NewValue>('NewValue').implement({
  description: 'A value that no grant names, and that is not registered.',
  fields: (t) => ({
    dimension: t.exposeString('dimension', { description: 'Of which dimension.' }),
    value: t.exposeString('value', { description: 'As it would be stored.' }),
    usual: t.exposeStringList('usual', { description: 'The values that grants use, if they are few.' }),
  }),
});

const GrantWarningsType = builder.objectRef<GrantWarnings>('GrantWarnings').implement({
  description: 'What is worth a second look before granting.',
  fields: (t) => ({
    shortens: t.expose('shortens', {
      type: GrantType,
      nullable: true,
      description: 'The grant that would be cut short.',
    }),
    lengthens: t.expose('lengthens', {
      type: GrantType,
      nullable: true,
      description: 'The grant that would last longer.',
    }),
    newValues: t.expose('newValues', { type: [NewValueType], description: 'Each may be a slip.' }),
    obstacle: t.expose('obstacle', {
      type: ExplanationType,
      nullable: true,
      description: 'Why it would be refused: someone would hold exclusive roles.',
    }),
    disabledHolder: t.exposeID('disabledHolder', {
      nullable: true,
      description:
        'The person, if they are disabled. The grant would do nothing, and make them no owner, until they are enabled.',
    }),
    lockedOutManager: t.exposeID('lockedOutManager', {
      nullable: true,
      description: "The group's manager, if they may not hand this out, and so could no longer change its members.",
    }),
  }),
});

export const reasonArg = { description: 'Why, in up to 500 characters.' };

export const GrantPageType = pageType(GrantType);
const ResourcePageType = pageType(ResourceType);

builder.queryFields((t) => ({
  grants: t.field({
    type: GrantPageType,
    description: "Live grants, oldest first: one's own, or those in a scope where one hands out roles.",
    args: {
      within: t.arg({ type: 'Scope', description: 'Only grants whose scope has these attributes.' }),
      inherited: t.arg.boolean({
        description:
          'Instead, the grants that name no app (the first dimension) and apply somewhere in `within`, which must name one. System roles are left out.',
      }),
      subject: t.arg({ type: SubjectInput, description: 'Only grants held directly by this subject.' }),
      role: t.arg.string({ description: 'Only grants of this role.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { app, call }) => {
      const subject = args.subject ? given(args.subject) : undefined;
      return app.listGrants({ ...paged(args), within: args.within ?? {}, subject }, call);
    },
  }),
  uidOf: t.id({
    nullable: true,
    description: "The `uid` of the record that has this name now, or null. A service's takes CheckAccess or Configure.",
    args: { subject: t.arg({ type: SubjectInput, required: true, description: 'Whose.' }) },
    resolve: (_, { subject }, { app, call }) => app.findSubjectUid(given(subject), call),
  }),
  grantWarnings: t.field({
    type: GrantWarningsType,
    description:
      'For a `grantRole`, or with the role `_entry` a `grantEntry`, of these arguments. Takes the same right.',
    args: {
      to: t.arg({ type: SubjectInput, description: 'Who would get it.' }),
      role: t.arg.string({ required: true, description: 'Which role.' }),
      on: t.arg({ type: 'Scope', required: true, description: 'Where it would apply.' }),
      expiresAt: t.arg({ type: 'DateTime', description: 'Left out, never.' }),
    },
    resolve: (_, args, { app, call }) =>
      app.warnOfGrant({ ...given(args), to: args.to ? given(args.to) : undefined }, call),
  }),
  resources: t.field({
    type: ResourcePageType,
    description:
      'Those in which a user holds any grant. A grant that names none lists every one that is registered or has grants.',
    args: { userId: aboutArg(t.arg), keyword: keywordArg(t.arg), ...pageArgs(t.arg) },
    resolve: (_, args, { app, call }) => app.listResources({ ...paged(args), keyword: args.keyword ?? '' }, call),
  }),
}));

builder.mutationFields((t) => ({
  grantRole: t.field({
    type: GrantType,
    description:
      'Takes the permission that the policy names for the role, in that scope. Granting again leaves one grant, with the expiry last given.',
    args: {
      to: t.arg({ type: SubjectInput, required: true, description: 'Who gets it.' }),
      role: t.arg.string({
        required: true,
        description: "One of the policy file's roles or, with `_portal`, of that portal's.",
      }),
      on: t.arg({ type: 'Scope', required: true, description: 'Where it applies.' }),
      expiresAt: t.arg({ type: 'DateTime', description: 'Left out, never.' }),
      reason: t.arg.string(reasonArg),
    },
    resolve: (_, args, { app, call }) => app.grantRole({ ...given(args), to: given(args.to) }, call),
  }),
  revokeGrant: t.boolean({
    description: 'Takes the right to hand it out. False when there is no such grant.',
    args: { id: t.arg.id({ required: true, description: "The grant's id." }) },
    resolve: (_, args, { app, call }) => app.revokeGrant(args, call),
  }),
  registerResource: t.field({
    type: ResourceType,
    description:
      "Claims a value of the first dimension (an app); the owner, by default the caller, gets the policy's owner roles.",
    args: {
      scope: t.arg({ type: 'Scope', required: true, description: 'The first dimension alone: {app: "shop"}.' }),
      owner: aboutArg(t.arg),
    },
    resolve: (_, args, { app, call }) => app.registerResource(given(args), call),
  }),
  deleteResource: t.boolean({
    description: 'Ends every grant within the scope; false when there was nothing. Super admins only.',
    args: { scope: t.arg({ type: 'Scope', required: true, description: 'It must name the first dimension.' }) },
    resolve: (_, args, { app, call }) => app.deleteResource(args, call),
  }),
}));
