import { rulesInForce } from '../../application/history/rules.ts';
import { defaultAccountGap } from '../../application/housekeeping/default-account.ts';
import { trustedCall } from '../../application/use-case/call.ts';
import type { FirstAdmin } from '../../application/users/create-first-admin.ts';
import { hasCode } from '../../domain/errors.ts';
import { OperatorError } from '../../domain/operator-error.ts';
import { authzenFastPath, authzenRoutes } from '../authzen/routes.ts';
import type { GraphqlEndpoint } from '../graphql/transport.ts';
import { createHttpApp, type HttpApp } from '../http/app.ts';
import { cookieObstacle, describeObstacle } from '../http/cookie-reach.ts';
import { providerRoutes } from '../provider/routes.ts';
import type { Variables } from '../set-up/files/references.ts';
import { watchClients } from './client-watch.ts';
import { type ContainerOptions, type Core, openCore } from './container.ts';
import { startOutbox } from './outbox.ts';
import { nameOf } from './profiles/index.ts';
import { gapsIn, risksIn } from './safeguards.ts';
import { keepRecordingUse } from './use-recording.ts';

const SWEEP_INTERVAL_MS = 5 * 60_000;

export interface Running extends Core {
  readonly http: HttpApp;
}

export async function createFirstAdmin({ useCases, deps }: Core, print: (text: string) => void): Promise<void> {
  if (!deps.hasLocalAccounts) return;
  const { adminName: userId, adminPassword: password } = deps.settings;
  const admin = await useCases
    .createFirstAdmin({ userId, password }, trustedCall('(gatehouse)'))
    .catch((error: unknown) => {
      if (!hasCode(error, 'BAD_USER_INPUT')) throw error;
      throw new OperatorError(`GATEHOUSE_ADMIN_${error.field === 'username' ? 'NAME' : 'PASSWORD'}: ${error.message}`);
    });
  if (admin) print(describeFirstAdmin(admin));
  const gap = await defaultAccountGap(deps);
  if (gap) deps.logger.warn(gap);
}

/** It comes after the first administrator, whom the file may name, and who is made only in an empty store. */
export async function applyConfig(core: Core, variables: () => Variables): Promise<void> {
  const { config } = core.deps.settings;
  if (config) await (await import('./config.ts')).applyConfigAt(config, core, variables());
}

function describeFirstAdmin(admin: FirstAdmin): string {
  const shown = admin.generatedPassword ?? '(as set)';
  const heading = `Created the first administrator.${admin.generatedPassword ? ' This is shown only once.' : ''}`;
  return `${heading}\n  Username: ${admin.userId}\n  Password: ${shown}\n`;
}

async function keepSweeping({ useCases, deps }: Core): Promise<void> {
  let sweeping: Promise<unknown> = Promise.resolve();
  let hasBegun = false;
  // A store that takes no writes just now must not stop the start, so each sweep tries again.
  const beginHistory = async (): Promise<void> => {
    if (hasBegun) return;
    try {
      await deps.historyCoverage.begin(rulesInForce(deps));
      hasBegun = true;
    } catch (err) {
      if (!hasCode(err, 'UNAVAILABLE')) throw err;
      deps.logger.warn({ err }, 'The policy in force could not be entered in history.');
    }
  };
  await beginHistory();
  const sweep = (): void => {
    sweeping = sweeping
      .then(beginHistory)
      .then(() => useCases.removeExpired({}, trustedCall('(gatehouse)')))
      .catch((err: unknown) => deps.logger.warn({ err }, 'Expired records could not be removed.'));
  };
  const timer = setInterval(sweep, SWEEP_INTERVAL_MS).unref();
  sweep();
  deps.onClose(async () => {
    clearInterval(timer);
    await sweeping;
  });
}

/** GraphQL is a third of the code to load, and a proxy's requests need none of it. */
function graphqlOnDemand({ useCases }: Core): GraphqlEndpoint {
  let endpoint: Promise<GraphqlEndpoint> | undefined;
  return async (request, context) => {
    endpoint ??= import('../graphql/endpoint.ts').then(({ createGraphqlEndpoint }) => createGraphqlEndpoint(useCases));
    return (await endpoint)(request, context);
  };
}

/** Everything but the listening socket. With no `print`, the first administrator and GATEHOUSE_CONFIG are left to the caller. */
export async function start(
  options: ContainerOptions,
  print: ((text: string) => void) | null = console.log,
): Promise<Running> {
  const core = await openCore(options);
  try {
    const { useCases, deps } = core;
    const [settings, logger, methods] = [deps.settings, deps.logger, deps.signInMethods];
    const graphql = graphqlOnDemand(core);
    const http = await createHttpApp({
      useCases,
      graphql,
      moreRoutes: [providerRoutes, authzenRoutes],
      fastPath: authzenFastPath,
      settings,
      methods,
      defences: deps.defences,
      logger,
      metrics: deps.metrics,
    });
    if (methods.isOpen) {
      logger.warn(
        'The default profile has no sign-in: everyone is the super admin apollo. Only direct loopback requests are served.',
      );
    }
    const obstacle = settings.publicUrl && cookieObstacle(settings, settings.publicUrl, settings.publicUrl);
    if (obstacle) logger.warn(`Nobody can sign in with a browser. ${describeObstacle(obstacle)}`);
    const profile = options.profiles?.map(nameOf) ?? settings.profile;
    for (const gap of [...gapsIn({ ...settings, profile }), ...risksIn({ ...settings, profile })]) logger.warn(gap);
    if (settings.webhookUrl) await (await import('./webhooks.ts')).startWebhooks(deps);
    startOutbox(deps);
    watchClients(deps);
    await keepRecordingUse(deps);
    await keepSweeping(core);
    if (print) {
      await createFirstAdmin(core, print);
      await applyConfig(core, () => process.env);
    }
    return { ...core, http };
  } catch (error) {
    await core.close();
    throw error;
  }
}
