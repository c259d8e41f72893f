import type { Routes } from '../web.ts';
import { apolloUserRoutes } from './apollo-users.ts';
import { assetRoutes } from './assets.ts';
import { consoleRoutes } from './console.ts';
import { forwardAuthRoutes } from './forward-auth.ts';
import { graphqlRoutes } from './graphql.ts';
import { operationRoutes } from './operations.ts';
import { redirectSignInRoutes } from './redirect-sign-in.ts';
import { sessionRoutes } from './session.ts';
import { signInRoutes } from './sign-in.ts';

export const ALL_ROUTES: readonly Routes[] = [
  apolloUserRoutes,
  assetRoutes,
  consoleRoutes,
  forwardAuthRoutes,
  graphqlRoutes,
  operationRoutes,
  redirectSignInRoutes,
  sessionRoutes,
  signInRoutes,
];
