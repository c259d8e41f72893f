// The use cases of a set-up, called on a running server.
import { request } from 'undici';
import { OperatorError } from '../../domain/operator-error.ts';
import type { ApplyRequest, ExportRequest, PlanRequest, SetUpPlan } from '../../domain/set-up/plan.ts';
import type { SetUp } from '../../domain/set-up/set-up.ts';
import { type RouteOptions, RoutesOut } from '../system/routes-out.ts';
import { printable } from './printable.ts';
import { pack } from './sent-set-up.ts';

const CONNECT_MS = 30_000;
const ANSWER_MS = 15 * 60_000;
const MAX_ANSWER_BYTES = 128 * 2 ** 20;
/** It leaves room for the rest of a request of 1 MB. */
const MAX_PACKED_LENGTH = 1_000_000;

const PLAN = `query($setUp: JSON!, $adopt: Boolean, $restoreReviewed: Boolean) {
  result: planSetUp(setUp: $setUp, adopt: $adopt, restoreReviewed: $restoreReviewed)
}`;
const APPLY = `mutation($setUp: JSON!, $adopt: Boolean, $restoreReviewed: Boolean, $force: Boolean, $confirmed: String, $file: String, $commit: String) {
  result: applySetUp(setUp: $setUp, adopt: $adopt, restoreReviewed: $restoreReviewed, force: $force, confirmed: $confirmed, file: $file, commit: $commit)
}`;
const EXPORT = 'query($name: ID) { result: exportSetUp(name: $name) }';

const TROUBLES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'refuses the connection',
  ENOTFOUND: 'has a host name that is not in the DNS',
};
const MAY_GO_ON = ' If a run has begun, it goes on at the server. Run this again to see how it ended.';

interface Answer {
  readonly data?: { readonly result?: unknown } | null;
  readonly errors?: readonly { readonly message?: string; readonly extensions?: { readonly code?: string } }[];
}

function parseAnswer(text: string): Answer {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

function packed<Request extends PlanRequest>(request: Request): object {
  const setUp = pack(request.setUp);
  if (setUp.length <= MAX_PACKED_LENGTH) return { ...request, setUp };
  throw new OperatorError(
    'Even compressed, this set-up is too large for a request. Split it into several, each with its own name, or leave out --url.',
  );
}

export class RemoteSetUps {
  private readonly routes: RoutesOut;
  private readonly endpoint: URL;

  constructor(
    publicUrl: URL,
    private readonly token: string | undefined,
    proxy: RouteOptions['proxy'],
  ) {
    this.endpoint = new URL(`${publicUrl.origin}${publicUrl.pathname.replace(/\/(graphql\/?)?$/, '')}/graphql`);
    this.routes = new RoutesOut({ timeoutMs: CONNECT_MS, ca: undefined, proxy, maxAnswerBytes: MAX_ANSWER_BYTES });
  }

  planSetUp(input: PlanRequest): Promise<SetUpPlan> {
    return this.call(PLAN, packed(input));
  }

  applySetUp(input: ApplyRequest): Promise<SetUpPlan> {
    return this.call(APPLY, packed(input));
  }

  exportSetUp(input: ExportRequest): Promise<SetUp> {
    return this.call(EXPORT, input);
  }

  close(): Promise<void> {
    return this.routes.close();
  }

  private async call<Result>(query: string, variables: object): Promise<Result> {
    const afterwards = query === APPLY ? MAY_GO_ON : '';
    const { status, text } = await this.post(JSON.stringify({ query, variables })).catch(
      (error: NodeJS.ErrnoException) => {
        const known = TROUBLES[error.code ?? ''];
        const trouble = known
          ? `${known}. Check --url.`
          : `gave no answer: ${error.message || error.code}.${afterwards}`;
        throw new OperatorError(`${this.endpoint} ${trouble}${this.routes.describe(this.endpoint)}`);
      },
    );
    const { data, errors } = parseAnswer(text);
    const error = errors?.[0];
    if (error) {
      const advice =
        error.extensions?.code === 'UNAUTHENTICATED'
          ? ` Set GATEHOUSE_TOKEN in the environment to a token of ${this.endpoint.host}.`
          : '';
      throw new OperatorError(`${printable(String(error.message))}${advice}`);
    }
    if (data?.result) return data.result as Result;
    const advice = status >= 500 ? afterwards : " Give --url Gatehouse's public URL. No redirect is followed.";
    throw new OperatorError(`${this.endpoint} answers ${status}, and not as Gatehouse does.${advice}`);
  }

  private async post(body: string): Promise<{ status: number; text: string }> {
    const answer = await request(this.endpoint, {
      dispatcher: this.routes.dispatcherFor(this.endpoint),
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(this.token && { authorization: `Bearer ${this.token}` }) },
      body,
      headersTimeout: ANSWER_MS,
    });
    return { status: answer.statusCode, text: await answer.body.text() };
  }
}
