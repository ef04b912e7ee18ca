/** Lets a loop sleep until there may be news. A `notify` while the loop is at work ends its next `wait` at once. */
export function createNotifier() {
  let notified = Promise.withResolvers<void>();
  const notify = () => notified.resolve();

  return {
    notify,
    async wait(maxWaitMs?: number): Promise<void> {
      const timer = maxWaitMs === undefined ? undefined : setTimeout(notify, maxWaitMs);
      await notified.promise;
      clearTimeout(timer);
      notified = Promise.withResolvers();
    },
  };
}
