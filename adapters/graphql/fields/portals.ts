import type { AreaTrial, Trial } from '../../../application/portals/try-address.ts';
import { portalScope } from '../../../domain/access/portal-roles.ts';
import { ALL_GROUPS } from '../../../domain/portals/group-filter.ts';
import type { Area, Portal } from '../../../domain/portals/portal.ts';
import { aboutArg, builder, given, pageArgs, paged, pageType } from '../builder.ts';
import { DecisionType } from './decisions.ts';
import { DenialType } from './denials.ts';
import { ExplanationType } from './explanations.ts';
import { GrantType, reasonArg, SubjectInput, SubjectType } from './grants.ts';

const areaName = { description: 'Unique within the portal, in any case.' };
const areaPaths = {
  description:
    "From the portal's address. Each covers itself and all below it: `/admin` covers `/admin/users`, and not `/administer`.",
};
const isPublic = { description: 'Anyone may enter, signed in or not.' };
const areaFactor = 'Entering takes a sign-in with a second factor.';
const portalFactor = 'Every area that is not public takes a second factor, and so does OpenID Connect.';
const areaRecency = 'Entering takes a sign-in that is no older than this many minutes.';
const portalRecency =
  'Every area that is not public takes a sign-in no older than this many minutes, and so does OpenID Connect.';
const portalUrl = 'The scheme and host, and perhaps a port and a path prefix.';
const groupFilter = {
  description:
    'The groups that it is told of, in claims and in `Remote-Groups`: names, each of which may end in `*`. By default `["*"]`.',
};
const limitGroupList = {
  description:
    'Leaves out a list of groups that is too large for a header or a cookie, and one of roles that is too large for a cookie. A new portal starts with it on.',
};

const AreaType = builder.objectRef<Area>('Area').implement({
  description: "A named set of a portal's paths.",
  fields: (t) => ({
    name: t.exposeID('name', areaName),
    paths: t.exposeStringList('paths', areaPaths),
    public: t.exposeBoolean('isPublic', isPublic),
    secondFactor: t.boolean({ description: areaFactor, resolve: (area) => area.needsSecondFactor ?? false }),
    maxSignInMinutes: t.exposeInt('maxSignInMinutes', { nullable: true, description: areaRecency }),
  }),
});

const AreaInput = builder.inputType('AreaInput', {
  description: "A named set of a portal's paths. The longest path that matches decides the area.",
  fields: (t) => ({
    name: t.id({ required: true, ...areaName }),
    paths: t.stringList({ required: true, ...areaPaths }),
    public: t.boolean(isPublic),
    secondFactor: t.boolean({ description: `${areaFactor} Left out, it stays as it is.` }),
    maxSignInMinutes: t.int({ description: `${areaRecency} Left out, it stays as it is, and 0 clears it.` }),
  }),
});

export const PortalType = builder.objectRef<Portal & { readonly entrance?: string }>('Portal').implement({
  description: 'A site that Gatehouse guards, by forward auth, as an OpenID Connect client, or both.',
  fields: (t) => ({
    name: t.exposeID('name', { description: 'As first spelled. It is also its OpenID Connect client id.' }),
    uid: t.exposeID('uid', { description: 'Differs from that of any earlier portal of this name.' }),
    version: t.exposeInt('version', {
      description:
        'Rises with each save that changes something, and with each new secret. It starts at a random number.',
    }),
    title: t.exposeString('title', { description: 'What people see.' }),
    url: t.exposeString('url', { description: `${portalUrl} Empty if it has no address.` }),
    entrance: t.string({
      description: 'Where a link should lead. In `myPortals`, for someone with no entry to `main`, it is their area.',
      resolve: ({ entrance, url }) => entrance ?? url,
    }),
    areas: t.expose('areas', { type: [AreaType], description: '`main` is the first.' }),
    secondFactor: t.boolean({ description: portalFactor, resolve: (portal) => portal.needsSecondFactor ?? false }),
    groupFilter: t.stringList({ ...groupFilter, resolve: (portal) => portal.groupFilter ?? ALL_GROUPS }),
    limitGroupList: t.boolean({ ...limitGroupList, resolve: (portal) => portal.limitGroupList ?? false }),
    maxSignInMinutes: t.exposeInt('maxSignInMinutes', { nullable: true, description: portalRecency }),
    owners: t.field({
      type: [SubjectType],
      description: 'They decide who enters.',
      resolve: ({ name }, _, { app, call }) => app.listPortalOwners({ portal: name }, call),
    }),
    scope: t.field({
      type: 'Scope',
      description: 'For `grants`, `can`, `whoCan` and `createToken`.',
      resolve: ({ name }) => portalScope(name),
    }),
  }),
});

const PortalInput = builder.inputType('PortalInput', {
  description: 'A new portal, or a change to one. A field that is left out stays as it is.',
  fields: (t) => ({
    name: t.id({ required: true, description: 'Up to 64 letters from a to z, digits and _ . -' }),
    version: t.int({
      description:
        'If it is given, the save is refused unless the portal exists (NOT_FOUND) and still has this version (CONFLICT).',
    }),
    title: t.string({ description: 'What people see. By default, the name.' }),
    url: t.string({ description: `${portalUrl} A command-line tool needs none, and blank clears it.` }),
    areas: t.field({
      type: [AreaInput],
      description: 'All of them. Paths that no area lists are in `main`. An area that goes takes its grants along.',
    }),
    owners: t.field({ type: [SubjectInput], description: 'All of them. Being one does not let anyone in.' }),
    secondFactor: t.boolean({ description: portalFactor }),
    groupFilter: t.stringList(groupFilter),
    limitGroupList: t.boolean(limitGroupList),
    maxSignInMinutes: t.int({ description: `${portalRecency} 0 clears it.` }),
    redirectUris: t.stringList({
      description:
        "With any, the portal is an OpenID Connect client. They match exactly. An app's may have a scheme of its own.",
    }),
    postLogoutRedirectUris: t.stringList({ description: 'Where the client may send a browser after a logout.' }),
    backchannelLogoutUri: t.string({ description: 'Where Gatehouse posts a logout token. Blank clears it.' }),
    subjectIsUserId: t.boolean({ description: 'Makes the claim `sub` the username, as Apollo needs.' }),
    claimsByScope: t.boolean({ description: 'Sends each claim only when its scope was asked for.' }),
    pkceOptional: t.boolean({
      description: 'With `GATEHOUSE_STRICT`, lets this client go without PKCE if it has a secret.',
    }),
    offlineDays: t.int({
      description:
        'How long a refresh token with `offline_access` lasts unused, from 1 to 365. Without it, tokens end with the session. 0 clears it.',
    }),
    idTokenMinutes: t.int({ description: 'How long an ID token lasts, from 1 to 720. 0 restores the default, 5.' }),
    accessTokenMinutes: t.int({
      description: 'How long an access token lasts, from 1 to 720. 0 restores the default, 10.',
    }),
  }),
});

const AreaTrialType = builder.objectRef<AreaTrial>('AreaTrial').implement({
  description: 'Whether someone may enter one area.',
  fields: (t) => ({
    area: t.expose('area', { type: AreaType, description: 'Which.' }),
    decision: t.expose('decision', { type: DecisionType, description: 'The answer, and why.' }),
    denial: t.expose('denial', { type: DenialType, nullable: true, description: 'Null if they may enter.' }),
    secondFactor: t.exposeBoolean('needsSecondFactor', {
      description: 'Whether it also takes a sign-in with a second factor.',
    }),
    maxSignInMinutes: t.exposeInt('maxSignInMinutes', {
      nullable: true,
      description: 'If it is set, it also takes a sign-in that is no older than this many minutes.',
    }),
  }),
});

const TrialType = builder.objectRef<Trial>('AddressTrial').implement({
  description: 'What a proxy would be told.',
  fields: (t) => ({
    allowed: t.exposeBoolean('allowed', { description: 'Whether the request would reach the portal.' }),
    reason: t.exposeString('reason', { description: 'One sentence for a person.' }),
    explanation: t.expose('explanation', {
      type: ExplanationType,
      nullable: true,
      description: 'Why the address is refused whoever asks. Otherwise null.',
    }),
    portal: t.expose('portal', { type: PortalType, nullable: true, description: 'Null when the address is refused.' }),
    areas: t.expose('areas', {
      type: [AreaTrialType],
      description: 'Each that a server could take the path to be in.',
    }),
  }),
});

const PortalPageType = pageType(PortalType);
const name = { required: true, description: "The portal's name." } as const;

builder.queryFields((t) => ({
  myPortals: t.field({
    type: [PortalType],
    description:
      'Those that the caller has entry to, or whose `main` is public, in the order of their names. An OpenID Connect client takes entry to `main`, unless people also sign in to it through a proxy.',
    resolve: (_, __, { app, call }) => app.listMyPortals({}, call),
  }),
  portals: t.field({
    type: PortalPageType,
    description: 'Those that the caller owns. With CheckAccess, all of them.',
    args: {
      keyword: t.arg.string({ defaultValue: '', description: 'A part of the name, title or address, in any case.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { app, call }) => app.searchPortals({ ...paged(args), keyword: args.keyword ?? '' }, call),
  }),
  portal: t.field({
    type: PortalType,
    nullable: true,
    description: 'Takes one of its owners, or CheckAccess.',
    args: { name: t.arg.id(name) },
    resolve: (_, args, { app, call }) => app.findPortal(args, call),
  }),
  tryAddress: t.field({
    type: TrialType,
    description:
      "Whether a person may open an address. Takes one of its portal's owners, or CheckAccess. For a user, ManageUsers is enough.",
    args: { url: t.arg.string({ required: true, description: 'As typed into a browser.' }), userId: aboutArg(t.arg) },
    resolve: (_, args, { app, call }) => app.tryAddress(given(args), call),
  }),
}));

builder.mutationFields((t) => ({
  savePortal: t.field({
    type: PortalType,
    description:
      'Adds or changes a portal, with effect from the next request. A client that keeps its own sessions is told by its back channel. Super admins only.',
    args: {
      input: t.arg({ type: PortalInput, required: true, description: 'The portal.' }),
      isCreate: t.arg.boolean({ description: 'If true, a name that is taken is a CONFLICT.' }),
    },
    resolve: (_, { input, isCreate }, { app, call }) => {
      const areas = input.areas?.map((area) => ({
        ...area,
        isPublic: area.public ?? false,
        needsSecondFactor: area.secondFactor ?? undefined,
        maxSignInMinutes: area.maxSignInMinutes ?? undefined,
      }));
      return app.savePortal(
        {
          ...given({ ...input, isCreate, needsSecondFactor: input.secondFactor }),
          areas,
          owners: input.owners?.map(given),
        },
        call,
      );
    },
  }),
  deletePortal: t.boolean({
    description: 'Ends its grants too; false when there is no such portal. Super admins only.',
    args: { name: t.arg.id(name) },
    resolve: (_, args, { app, call }) => app.deletePortal(args, call),
  }),
  grantEntry: t.field({
    type: GrantType,
    description: "Lets someone in, until `revokeGrant` or the expiry. Takes one of the portal's owners.",
    args: {
      portal: t.arg.id(name),
      area: t.arg.id({ description: 'Left out, every area, those that are added later too.' }),
      to: t.arg({ type: SubjectInput, required: true, description: 'Who gets it.' }),
      expiresAt: t.arg({ type: 'DateTime', description: 'Left out, never.' }),
      reason: t.arg.string(reasonArg),
    },
    resolve: (_, args, { app, call }) => app.grantEntry({ ...given(args), to: given(args.to) }, call),
  }),
}));
