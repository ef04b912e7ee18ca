/** Stops waiting for the work when the signal fires, and throws its reason. The work itself goes on. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** The work's result, or undefined if it takes longer. */
export async function orGiveUp<Result>(work: Promise<Result>, afterMs: number): Promise<Result | undefined> {
  const expiry = Promise.withResolvers<undefined>();
  const timer = setTimeout(() => expiry.resolve(undefined), Math.max(0, afterMs));
  try {
    return await Promise.race([work, expiry.promise]);
  } finally {
    clearTimeout(timer);
  }
}

/** Ignores the failure of a command to a tab that may have closed. Other code reports the closing. */
export function ignoreClosed(): undefined {
  return undefined;
}
