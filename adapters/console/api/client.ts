import type { TadaDocumentNode } from 'gql.tada';
import { Cell } from '../cell.ts';
import { base, say } from '../shell.ts';
import { textOf } from './graphql.ts';

/** The server's `extensions.code`, or OFFLINE when no answer came. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly field?: string,
    readonly reason?: string,
    readonly values?: unknown,
  ) {
    super(message);
  }
}

type Extensions = Partial<Pick<ApiError, 'code' | 'field' | 'reason' | 'values'>>;

interface Answer<Result> {
  readonly data: Result;
  readonly errors?: readonly { message: string; extensions?: Extensions }[];
}

const TIMEOUT_MS = 120_000;

/** Rises with each change made from this tab, so that whatever is on screen loads again. */
export const revision = new Cell(0);

let hasLeft = false;

/** Whether the console itself has sent the browser elsewhere. */
export const isLeaving = (): boolean => hasLeft;

/** Never settles, since the page is about to go. */
export function leaveFor(address: string): Promise<never> {
  hasLeft = true;
  location.assign(address);
  return new Promise(() => {});
}

/** The address of one of the server's own pages, from which the browser comes back here. */
export function thereAndBack(path: string, params: Readonly<Record<string, string>> = {}): string {
  return `${base}${path}?${new URLSearchParams({ ...params, rd: location.pathname + location.search })}`;
}

export const signInAgain = (): Promise<never> => leaveFor(thereAndBack('/signin'));

export async function query<Result, Variables>(
  operation: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables>,
): Promise<Result> {
  const answer: Answer<Result> = await fetch(`${base}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'application/json' },
    body: JSON.stringify({ query: textOf(operation), variables }),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  })
    .then((response) => response.json())
    .catch(() => {
      throw new ApiError(
        'OFFLINE',
        say('Gatehouse did not answer. Check the connection and try again.', '无法连接 Gatehouse，请检查网络后重试。'),
      );
    });
  const [error] = answer.errors ?? [];
  if (!error) return answer.data;
  const { code = 'INTERNAL_SERVER_ERROR', field, reason, values } = error.extensions ?? {};
  if (code === 'UNAUTHENTICATED') return signInAgain();
  throw new ApiError(code, error.message, field, reason, values);
}

export async function mutate<Result, Variables>(
  operation: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables>,
): Promise<Result> {
  const result = await query(operation, variables);
  revision.set(revision.value + 1);
  return result;
}
