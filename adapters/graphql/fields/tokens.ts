import type { IssuedToken, TokenView } from '../../../application/credentials/token-manager.ts';
import type { Service } from '../../../domain/tokens/service.ts';
import { aboutArg, builder, given, keywordArg, pageArgs, paged, pageType } from '../builder.ts';
import { SubjectType } from './grants.ts';

export const TokenType = builder.objectRef<TokenView>('Token').implement({
  description: 'A token, without its secret.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'For `rotateToken` and `revokeToken`.' }),
    name: t.exposeString('name', { description: 'What it is for.' }),
    owner: t.expose('owner', { type: SubjectType, description: 'Whose rights it carries.' }),
    hint: t.exposeString('hint', { description: 'The last four characters of the secret.' }),
    permissions: t.stringList({
      nullable: true,
      description: "Null for all of the owner's; an empty list allows nothing.",
      resolve: ({ narrowing }) => narrowing?.permissions,
    }),
    scope: t.field({
      type: 'Scope',
      nullable: true,
      description: 'Null when it is not narrowed.',
      resolve: ({ narrowing }) => narrowing?.scope,
    }),
    needsRotation: t.exposeBoolean('needsRotation', { description: 'It was imported and may be guessable.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', description: 'When it stops working.' }),
    lastUsedAt: t.expose('lastUsedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'To the minute; null for never.',
    }),
  }),
});

const IssuedTokenType = builder.objectRef<IssuedToken>('IssuedToken').implement({
  description: 'A token with its new secret.',
  fields: (t) => ({
    id: t.id({ description: "The token's id.", resolve: ({ token }) => token.id }),
    secret: t.exposeString('secret', { description: 'Shown once. Sent as Authorization: Bearer.' }),
    token: t.expose('token', { type: TokenType, description: 'The rest of it.' }),
  }),
});

export const ServiceType = builder.objectRef<Service>('Service').implement({
  description: 'A machine account. It holds grants and tokens, and outlives its creator.',
  fields: (t) => ({
    name: t.exposeID('name', { description: 'As first spelled. It matches in any case.' }),
    uid: t.exposeID('uid', { description: 'Differs from that of any earlier service of this name.' }),
    description: t.exposeString('description', { nullable: true, description: 'What it is for.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    createdBy: t.exposeString('createdBy', { description: 'Who made it.' }),
  }),
});

const ServicePageType = pageType(ServiceType);
const tokenIdArg = { required: true, description: "The token's id." } as const;
const serviceArg = { description: 'A service in place of a user. Super admins only.' } as const;

builder.queryFields((t) => ({
  tokens: t.field({
    type: [TokenType],
    description: "One owner's live tokens, at most 100, oldest first.",
    args: { userId: aboutArg(t.arg), service: t.arg.id(serviceArg) },
    resolve: (_, { userId, service }, { app, call }) => app.listTokens(given({ user: userId, service }), call),
  }),
  services: t.field({
    type: ServicePageType,
    description: 'By name.',
    args: { keyword: keywordArg(t.arg), ...pageArgs(t.arg) },
    resolve: (_, args, { app, call }) => app.searchServices({ ...paged(args), keyword: args.keyword ?? '' }, call),
  }),
}));

builder.mutationFields((t) => ({
  createToken: t.field({
    type: IssuedTokenType,
    description:
      "A personal token, or a service's. With permissions or a scope, it can do only that part of what its owner can.",
    args: {
      name: t.arg.string({ required: true, description: 'What it is for.' }),
      permissions: t.arg.stringList({ description: 'Only these. An empty list allows nothing.' }),
      on: t.arg({ type: 'Scope', description: 'Only within this scope.' }),
      expiresAt: t.arg({ type: 'DateTime', description: 'Left out, in 90 days.' }),
      service: t.arg.id(serviceArg),
    },
    resolve: (_, args, { app, call }) => app.createToken(given(args), call),
  }),
  rotateToken: t.field({
    type: IssuedTokenType,
    description: 'A new secret, with the same rights and expiry. The old one stops working at once.',
    args: {
      id: t.arg.id(tokenIdArg),
      hint: t.arg.string({
        description:
          'If it is given, a token that has another `hint` by now is a CONFLICT, so that a repeat ends no secret.',
      }),
    },
    resolve: (_, args, { app, call }) => app.rotateToken(given(args), call),
  }),
  revokeToken: t.boolean({
    description: 'False when there is no such token.',
    args: { id: t.arg.id(tokenIdArg) },
    resolve: (_, args, { app, call }) => app.revokeToken(args, call),
  }),
  createService: t.field({
    type: ServiceType,
    description: 'Super admins only.',
    args: {
      name: t.arg.id({ required: true, description: 'Up to 128 characters.' }),
      description: t.arg.string({ description: 'What it is for.' }),
    },
    resolve: (_, args, { app, call }) => app.createService(given(args), call),
  }),
  deleteService: t.boolean({
    description: 'Also ends its tokens and grants. Super admins only.',
    args: { name: t.arg.id({ required: true, description: "The service's name." }) },
    resolve: (_, args, { app, call }) => app.deleteService(args, call),
  }),
}));
