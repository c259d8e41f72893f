import { parseAuthorization } from '../authorization.ts';
import type { Routes } from '../web.ts';

const UP = { status: 'UP' };

export const operationRoutes: Routes = (app, { useCases }) => {
  const probe = { config: { caller: 'ignored', refusal: 'json' } } as const;

  app.get('/health', probe, () => UP);

  app.get('/ready', probe, async ({ call }) => {
    await useCases.checkReady({}, call);
    return UP;
  });

  app.get('/metrics', { config: { caller: 'optional', refusal: 'json' } }, async ({ headers, call }, reply) => {
    const authorization = parseAuthorization(headers.authorization);
    const metrics = await useCases.readMetrics(
      { bearer: authorization?.scheme === 'token' ? authorization.secret : null },
      call,
    );
    return reply.type('text/plain; version=0.0.4; charset=utf-8').send(metrics);
  });
};
