import type { IncomingMessage } from 'node:http';
import { anonymousCall, type Call } from '../../application/call.ts';
import type { UseCases } from '../../application/use-cases.ts';
import { forbidden } from '../../domain/errors.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { parseAuthorization } from './authorization.ts';
import { type Clients, headerOf, isDirectLoopback, networkOf } from './client.ts';
import type { Cookies } from './cookies.ts';

/** Finds out who sent a request. */
export class Callers {
  constructor(
    private readonly useCases: UseCases,
    private readonly methods: SignInMethods,
    private readonly clients: Clients,
    private readonly cookies: Cookies,
  ) {}

  /** Knows the address and nothing else, so that a request can be logged even if `identify` refuses it. */
  newCall(request: IncomingMessage): Call {
    const address = this.clients.address(request);
    return anonymousCall({ address, network: networkOf(address), header: (name) => headerOf(request, name) });
  }

  /** Sets `call.caller` from the request's credentials as they stand now. */
  identify(request: IncomingMessage, call: Call): Promise<void> {
    this.requireServed(request);
    const { address, network } = call;
    const sessionSecret = this.cookies.sessionSecret(request);
    const authorization = parseAuthorization(request.headers.authorization);
    call.caller = null;
    return this.useCases.identify(
      { address, network, sessionSecret, authorization, header: (name) => headerOf(request, name) },
      call,
    );
  }

  requireServed(request: IncomingMessage): void {
    if (this.methods.isOpen && !isDirectLoopback(request)) {
      throw forbidden('The default profile has no sign-in, so it serves only direct requests from its own machine.');
    }
  }
}
