import { hasCode } from '../../../domain/errors.ts';
import { sendRefusedSignIn, sendSignInPage } from '../pages/sign-in-page.ts';
import { refusalOf } from '../refusal.ts';
import { forgetReturn, returnTargetOf, signInPathFor } from '../return-to.ts';
import { fieldOf, type Routes } from '../web.ts';

const MAX_FORM_BYTES = 32 * 1024;

// The caller is ignored, so that neither a stale cookie nor a directory that is down stands in the way of signing in.
export const signInRoutes: Routes = (app, web) => {
  const { useCases, site, cookies, methods } = web;

  app.get('/signin', { config: { caller: 'ignored' } }, (request, reply) => {
    if (methods.isOpen) return reply.redirect(site.locate(request.raw, '/'));
    return sendSignInPage(reply, { returnTo: returnTargetOf(request, web) }, web);
  });

  app.post('/signin', { config: { caller: 'ignored' }, bodyLimit: MAX_FORM_BYTES }, async (request, reply) => {
    const returnTo = returnTargetOf(request, web);
    const username = fieldOf(request.body, 'username') ?? '';
    const password = fieldOf(request.body, 'password') ?? '';
    const cookie = cookies.session(reply);
    try {
      cookie.set((await useCases.signIn({ username, password, replaces: cookie.secret }, request.call)).sessionSecret);
    } catch (error) {
      if (hasCode(error, 'UNAUTHENTICATED')) {
        request.refusal = refusalOf(error);
        const path = signInPathFor(reply, returnTo, web);
        return reply.redirect(site.locate(request.raw, `${path}${path.includes('?') ? '' : '?'}#/error`));
      }
      return sendRefusedSignIn(reply, error, { returnTo, username }, web);
    }
    forgetReturn(reply, web);
    return reply.redirect(returnTo ?? site.locate(request.raw, '/'));
  });
};
