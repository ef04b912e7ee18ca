const MOST_AT_ONCE = 64;

/**
 * Merges calls with the same key into one `run`. Calls made in the same tick go together at once, and those made while
 * it runs go together next. So a busy job holds one connection, and a lone call waits for nothing.
 */
export function batchCalls<Input, Output>(
  run: (inputs: [Input, ...Input[]]) => Promise<Output[]>,
  /** How long to wait after a `run`, so that more calls are merged into the next. */
  pauseMsAfter: (first: Input) => number = () => 0,
): (key: string, input: Input) => Promise<Output> {
  type Call = PromiseWithResolvers<Output> & { input: Input };
  const waiting = new Map<string, Call[]>();

  async function drain(key: string, queue: Call[]): Promise<void> {
    await undefined;
    while (queue.length > 0) {
      const calls = queue.splice(0, MOST_AT_ONCE);
      try {
        const outputs = await run(calls.map(({ input }) => input) as [Input, ...Input[]]);
        for (const [index, { resolve }] of calls.entries()) resolve(outputs[index] as Output);
      } catch (error) {
        for (const { reject } of calls) reject(error);
      }
      const pauseMs = pauseMsAfter((calls[0] as Call).input);
      if (pauseMs > 0 && queue.length < MOST_AT_ONCE) await new Promise((resolve) => setTimeout(resolve, pauseMs));
    }
    waiting.delete(key);
  }

  return (key, input) => {
    const call = { ...Promise.withResolvers<Output>(), input };
    const queue = waiting.get(key);
    if (queue) queue.push(call);
    else void drain(key, waiting.set(key, [call]).get(key) as Call[]);
    return call.promise;
  };
}
