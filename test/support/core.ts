import { openCore } from '../../adapters/container/container.ts';
import { readSettings } from '../../adapters/container/settings/read-settings.ts';
import { networkOf } from '../../adapters/system/network-of.ts';
import { rulesInForce } from '../../application/history/rules.ts';
import { anonymousCall, trustedCall } from '../../application/use-case/call.ts';
import { ADMIN_PASSWORD, hasherFor, PASSWORD, TEST_SETTINGS, TestClock } from './basics.ts';

/**
 * The use cases on the in-memory adapters, with a test clock. Takes any setting in camel case, and `profiles` and
 * `overrides`. With `isEmpty`, it writes nothing that a server's start would. An actor has every use case as a method, and each call is a request of its own:
 * `await core.admin.saveUser({ userId: 'ann', password: PASSWORD })`.
 */
export async function openTestCore({ profiles, overrides, isEmpty = false, ...given }: any = {}) {
  const clock = new TestClock();
  const settings = readSettings({ ...TEST_SETTINGS, ...given });
  const core = await openCore({ settings, profiles, overrides: { Clock: clock, ...hasherFor(given), ...overrides } });
  const { useCases, deps } = core;

  const actorOf = (newCall): any =>
    Object.fromEntries(
      Object.entries<any>(useCases).map(([name, run]) => [name, async (input = {}) => run(input, await newCall())]),
    );

  /** Someone who sends these with every request. */
  const visitor = ({ address = '192.0.2.1', sessionSecret = null, authorization = null }: any = {}) => {
    const request = { address, network: networkOf(address), sessionSecret, authorization, header: () => undefined };
    const newCall = async () => {
      const call = anonymousCall(request);
      await useCases.identify(request, call);
      return call;
    };
    return { ...actorOf(newCall), newCall, sessionSecret };
  };

  const signIn = async (username, password = PASSWORD, address?) => {
    const { sessionSecret } = await visitor({ address }).signIn({ username, password, replaces: [] });
    return visitor({ address, sessionSecret });
  };

  if (!isEmpty) await deps.historyCoverage.begin(rulesInForce(deps));
  if (!isEmpty) await deps.useRecorder.begin();
  const shell = actorOf(() => trustedCall('(shell)'));
  const hasAdmin = !isEmpty && deps.hasLocalAccounts && (await shell.createFirstAdmin({ password: ADMIN_PASSWORD }));
  return {
    ...core,
    clock,
    shell,
    visitor,
    signIn,
    /** The super admin `apollo`, by a session, which ends if the clock moves far enough. */
    admin: hasAdmin ? await signIn('apollo', ADMIN_PASSWORD) : null,
    byToken: (secret) => visitor({ authorization: { scheme: 'token', secret } }),
    byBasic: (username, password = PASSWORD, address?) =>
      visitor({ address, authorization: { scheme: 'basic', username, password } }),
    /** Creates a local user and signs them in. */
    async newUser(userId, fields = {}) {
      await shell.saveUser({ userId, password: PASSWORD, ...fields });
      return signIn(userId);
    },
  };
}

/** The error's code, or 'OK'. */
export const outcomeOf = (promise: Promise<unknown>): Promise<string> =>
  promise.then(
    () => 'OK',
    (error) => error.code ?? Promise.reject(error),
  );
