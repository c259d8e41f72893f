import type { Setup } from '../../../application/access/describe-setup.ts';
import type { Dimension, PolicyDefinition, RoleDefinition } from '../../../domain/access/policy-definition.ts';
import { builder } from '../builder.ts';

const fromPolicy = { nullable: true, description: 'From the policy file.' } as const;

const DimensionType = builder.objectRef<Dimension>('Dimension').implement({
  description: 'An attribute that describes a resource.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Its key in a scope.' }),
    description: t.exposeString('description', fromPolicy),
  }),
});

const RoleType = builder.objectRef<RoleDefinition & { name: string }>('Role').implement({
  description: 'A bundle of permissions.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'As `grantRole` takes it.' }),
    description: t.exposeString('description', fromPolicy),
    permissions: t.exposeStringList('permissions', { description: 'What it allows.' }),
    grantedWith: t.exposeString('grantedWith', {
      nullable: true,
      description: 'The permission needed to hand it out; null when only super admins do.',
    }),
    global: t.boolean({ description: 'It takes the scope `{}` only.', resolve: (role) => role.global ?? false }),
  }),
});

const DutiesType = builder.objectRef<NonNullable<PolicyDefinition['duties']>>('Duties').implement({
  description:
    "The permission, held on `{}`, that each of Gatehouse's own operations takes. Null for super admins only.",
  fields: (t) => ({
    registerResource: t.exposeString('registerResource', { nullable: true, description: 'Registering a resource.' }),
    manageUsers: t.exposeString('manageUsers', { nullable: true, description: 'Managing users and groups.' }),
    checkAccess: t.exposeString('checkAccess', { nullable: true, description: 'Asking about other people.' }),
    audit: t.exposeString('audit', {
      nullable: true,
      description: 'That, and reading the audit log and every request.',
    }),
    configure: t.exposeString('configure', {
      nullable: true,
      description: 'Managing all that a set-up file can hold, but for what leads to a duty.',
    }),
  }),
});

const PolicyType = builder.objectRef<PolicyDefinition>('Policy').implement({
  description: 'The vocabulary of grants and questions.',
  fields: (t) => ({
    dimensions: t.expose('dimensions', { type: [DimensionType], description: 'The first is registered and owned.' }),
    permissions: t.exposeStringList('permissions', { description: 'What can be asked about.' }),
    roles: t.field({
      type: [RoleType],
      description: 'What can be granted.',
      resolve: ({ roles }) => Object.entries(roles).map(([name, role]) => ({ name, ...role })),
    }),
    duties: t.field({
      type: DutiesType,
      description: 'Who does what in Gatehouse itself.',
      resolve: ({ duties }) => duties ?? {},
    }),
  }),
});

const SetupType = builder.objectRef<Setup>('Setup').implement({
  description: 'How this Gatehouse is set up.',
  fields: (t) => ({
    policy: t.expose('policy', { type: PolicyType, description: 'The policy in force.' }),
    isPolicyInUse: t.boolean({
      description:
        'False while the built-in policy is in force, no app is registered, and nobody holds a role that is about apps.',
      resolve: (_, __, { app, call }) => app.isPolicyInUse({}, call),
    }),
    sources: t.exposeStringList('sources', {
      description: 'Who can own an account: `local` under `auth`, and each outside profile. Empty under `default`.',
    }),
    passwordMinLength: t.exposeInt('passwordMinLength', { description: 'In characters.' }),
    secondFactor: t.exposeString('secondFactor', {
      description: 'Who must have one: `optional`, `admins` or `required`.',
    }),
    requestMaxMinutes: t.exposeInt('requestMaxMinutes', { description: 'The longest time that can be requested.' }),
    sendsMail: t.exposeBoolean('sendsMail', { description: 'Whether a mail server is set.' }),
    isStrict: t.exposeBoolean('isStrict', { description: 'Whether `GATEHOUSE_STRICT` is on.' }),
  }),
});

builder.queryField('setup', (t) =>
  t.field({
    type: SetupType,
    description: 'What a client needs to draw its forms.',
    resolve: (_, __, { app, call }) => app.describeSetup({}, call),
  }),
);
