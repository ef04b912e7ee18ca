const MOST_AT_ONCE = 64;

/**
 * Makes one call of many. Callers under a key who come in the same instant go together at once, and those who come
 * while they are out go together next. So a busy job holds one connection, and an idle one waits for nothing.
 */
export function gather<Input, Output>(
  run: (inputs: [Input, ...Input[]]) => Promise<Output[]>,
  /** How long to wait after a call, so that more come together for the next. */
  restMsAfter: (first: Input) => number = () => 0,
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
      const restMs = restMsAfter((calls[0] as Call).input);
      if (restMs > 0 && queue.length < MOST_AT_ONCE) await new Promise((resolve) => setTimeout(resolve, restMs));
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
