/** Callers who come while the call is under way share it, so a crowd of visitors makes one request to a provider. */
export function sharedCall<T>(call: () => Promise<T>): () => Promise<T> {
  let pending: Promise<T> | null = null;
  return () => {
    pending ??= call().finally(() => {
      pending = null;
    });
    return pending;
  };
}
