import { DEFAULT_OVERLAP_HOURS } from '../../../application/provider/create-client-secret.ts';
import type { SecretOfPortal } from '../../../application/provider/find-last-secret-use.ts';
import { explanationOf, GatehouseError } from '../../../domain/errors.ts';
import type { Explanation } from '../../../domain/reasons/explanation.ts';
import { builder, given } from '../builder.ts';
import { ExplanationType } from './explanations.ts';
import { PortalType } from './portals.ts';

const ClientSecretType = builder.objectRef<SecretOfPortal>('ClientSecret').implement({
  description: "What is kept of a client's secret, besides its hash.",
  fields: (t) => ({
    createdAt: t.field({
      type: 'DateTime',
      description: 'When it was made.',
      resolve: ({ secret }) => secret.createdAt,
    }),
    expiresAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'Null until a newer one is made.',
      resolve: ({ secret }) => secret.expiresAt,
    }),
    onlyAsks: t.boolean({
      description: 'Whether an owner made it, so that it serves for AuthZEN and not for signing people in.',
      resolve: ({ secret }) => secret.onlyAsks ?? false,
    }),
    lastUsedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: "To the minute; null if no use is recorded. Takes one of the portal's owners, or CheckAccess.",
      resolve: (input, _, { app, call }) => app.findLastSecretUse(input, call),
    }),
  }),
});

builder.objectFields(PortalType, (t) => ({
  redirectUris: t.stringList({
    description: 'With none, it is no OpenID Connect client.',
    resolve: ({ client }) => client.redirectUris,
  }),
  postLogoutRedirectUris: t.stringList({
    description: 'Where the client may send a browser after a logout.',
    resolve: ({ client }) => client.postLogoutRedirectUris,
  }),
  backchannelLogoutUri: t.string({
    nullable: true,
    description: 'Where Gatehouse posts a logout token.',
    resolve: ({ client }) => client.backchannelLogoutUri,
  }),
  pkceOptional: t.boolean({
    description: 'With `GATEHOUSE_STRICT`, whether this client may go without PKCE if it has a secret.',
    resolve: ({ client }) => client.pkceOptional ?? false,
  }),
  claimsByScope: t.boolean({
    description: 'Whether each claim is sent only when its scope was asked for.',
    resolve: ({ client }) => client.claimsByScope ?? false,
  }),
  subjectIsUserId: t.boolean({
    description: 'Whether the claim `sub` is the username.',
    resolve: ({ client }) => client.subjectIsUserId,
  }),
  clientSecrets: t.field({
    type: [ClientSecretType],
    description: 'The newest first. With none it is a public client, which must use PKCE.',
    resolve: (portal) => portal.client.secrets.map((secret) => ({ portal, secret })),
  }),
}));

const ProviderType = builder.objectRef<{ issuer: string; problem: Explanation | null }>('Provider').implement({
  description: 'Gatehouse as an OpenID Connect provider.',
  fields: (t) => ({
    issuer: t.exposeString('issuer', { description: 'Discovery is at `/.well-known/openid-configuration` below it.' }),
    problem: t.string({
      nullable: true,
      description: 'What must be set before it works.',
      resolve: ({ problem }) => problem?.message,
    }),
    explanation: t.expose('problem', {
      type: ExplanationType,
      nullable: true,
      description: 'The `problem`, with its reason.',
    }),
  }),
});

builder.queryField('provider', (t) =>
  t.field({
    type: ProviderType,
    description: 'What discovery would tell anyone.',
    resolve: async (_, __, { app, call, issuer }) => {
      const problem = await app.checkProvider({}, call).then(
        () => null,
        (error: unknown) => (error instanceof GatehouseError ? explanationOf(error) : Promise.reject(error)),
      );
      return { issuer: issuer(), problem };
    },
  }),
);

builder.mutationField('createClientSecret', (t) =>
  t.string({
    description:
      "It is shown once. From then on the client must send a secret. Takes a super admin, the permission Configure or, for a portal with no redirect address, one of its owners. An owner's secret serves only for AuthZEN.",
    args: {
      portal: t.arg.id({ required: true, description: "The portal's name." }),
      secret: t.arg.string({
        description: 'Your own secret, of 32 to 512 characters. If it is the present one, nothing changes.',
      }),
      overlapHours: t.arg.int({
        defaultValue: DEFAULT_OVERLAP_HOURS,
        description: 'For how long the secret before it goes on working, from 0 to 720.',
      }),
      keepOlder: t.arg.boolean({
        description:
          'If true, still older secrets go on working too, until their own end or that of the overlap. Otherwise they end at once.',
      }),
      version: t.arg.int({ description: 'If it is given, a portal that no longer has this version is a CONFLICT.' }),
    },
    resolve: (_, args, { app, call }) => app.createClientSecret(given(args), call),
  }),
);

builder.mutationField('deleteClientSecrets', (t) =>
  t.boolean({
    description:
      'Ends all the secrets of a portal that has no redirect address. False if it had none. Takes one of its owners.',
    args: {
      portal: t.arg.id({ required: true, description: "The portal's name." }),
      version: t.arg.int({ description: 'If it is given, a portal that no longer has this version is a CONFLICT.' }),
    },
    resolve: (_, args, { app, call }) => app.deleteClientSecrets(given(args), call),
  }),
);
