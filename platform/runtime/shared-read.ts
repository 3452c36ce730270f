/**
 * Gives a function that resolves once a `read` which started after the call has ended. A read under way
 * may have started too early, so callers share the one after it. They resume in the order that they called.
 */
export function sharedRead(read: () => Promise<void>): () => Promise<void> {
  let current = Promise.resolve();
  let next: Promise<void> | null = null;
  return () =>
    (next ??= current
      .catch(() => undefined)
      .then(() => {
        next = null;
        return (current = read());
      }));
}
