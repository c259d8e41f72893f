import type { Routes } from '../web.ts';
import { apolloUserRoutes } from './apollo-users.ts';
import { assetRoutes } from './assets.ts';
import { consoleRoutes } from './console.ts';
import { emailRoutes } from './email.ts';
import { factorSignInRoutes } from './factor-sign-in.ts';
import { factorRoutes } from './factors.ts';
import { forwardAuthRoutes } from './forward-auth.ts';
import { graphqlRoutes } from './graphql.ts';
import { handOverRoutes } from './hand-over.ts';
import { heartbeatRoutes } from './heartbeat.ts';
import { linkRoutes } from './link.ts';
import { operationRoutes } from './operations.ts';
import { passwordRoutes } from './password.ts';
import { redirectSignInRoutes } from './redirect-sign-in.ts';
import { reviewEvidenceRoutes } from './review-evidence.ts';
import { signInRoutes } from './sign-in.ts';
import { signOutRoutes } from './sign-out.ts';

export const ALL_ROUTES: readonly Routes[] = [
  apolloUserRoutes,
  assetRoutes,
  consoleRoutes,
  emailRoutes,
  factorRoutes,
  factorSignInRoutes,
  forwardAuthRoutes,
  graphqlRoutes,
  handOverRoutes,
  heartbeatRoutes,
  linkRoutes,
  operationRoutes,
  passwordRoutes,
  redirectSignInRoutes,
  reviewEvidenceRoutes,
  signInRoutes,
  signOutRoutes,
];
