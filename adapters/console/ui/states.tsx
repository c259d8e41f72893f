import type { ComponentChildren } from 'preact';
import { ApiError } from '../api/client.ts';
import type { Loading } from '../api/use-load.ts';
import { isChinese } from '../shell.ts';
import { common } from '../words/common.ts';
import { inChinese } from '../words/errors.ts';
import { Button } from './button.tsx';

/** The server speaks English. In Chinese its sentence follows ours, since only it has the particulars. */
export function ErrorText({ error }: { error: unknown }) {
  const message = error instanceof Error ? error.message : String(error);
  if (!isChinese || !(error instanceof ApiError)) return <>{message}</>;
  return (
    <>
      {inChinese(error)} <small lang="en">{message}</small>
    </>
  );
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}

export function Loaded<T>({ from, children }: { from: Loading<T>; children: (data: T) => ComponentChildren }) {
  if (from.error) {
    return (
      <div class="notice error" role="alert">
        <p>
          <ErrorText error={from.error} />
        </p>
        <Button onClick={from.retry}>{common.retry}</Button>
      </div>
    );
  }
  if (from.data === undefined) {
    return (
      <p class="empty loading" role="status" aria-busy="true">
        {common.loading}
      </p>
    );
  }
  return (
    <div class="loaded" aria-busy={from.isLoading}>
      {children(from.data)}
    </div>
  );
}
