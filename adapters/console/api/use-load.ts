import { useEffect, useState } from 'preact/hooks';
import { useCell } from '../cell.ts';
import { revision } from './client.ts';

export interface Loading<T> {
  /** The last result. It stays while the next one loads, so that lists do not flicker. */
  readonly data: T | undefined;
  readonly error: unknown;
  readonly isLoading: boolean;
  retry(): void;
}

/** Loads again when `inputs` change and after every mutation. An answer that has been overtaken is dropped. */
export function useLoad<T>(load: () => Promise<T>, inputs: unknown): Loading<T> {
  const [attempt, setAttempt] = useState(0);
  const key = JSON.stringify([inputs, attempt, useCell(revision)]);
  const [last, setLast] = useState<{ key?: string; data?: T; error?: unknown }>({});
  useEffect(() => {
    let isWanted = true;
    load().then(
      (data) => isWanted && setLast({ key, data }),
      (error: unknown) => isWanted && setLast({ key, error }),
    );
    return () => {
      isWanted = false;
    };
  }, [key]);
  const isLoading = last.key !== key;
  return {
    data: last.data,
    error: isLoading ? undefined : last.error,
    isLoading,
    retry: () => setAttempt(attempt + 1),
  };
}
