/** The call's result, or undefined if it takes longer than `mostMs`. The call itself goes on. */
export async function unlessSlow<Result>(call: Promise<Result>, mostMs: number): Promise<Result | undefined> {
  const late = Promise.withResolvers<undefined>();
  // After the timer, give the event loop one more turn: if this process was the slow one, the answer has come by then.
  const timer = setTimeout(() => setImmediate(late.resolve, undefined), mostMs);
  try {
    return await Promise.race([call, late.promise]);
  } finally {
    clearTimeout(timer);
  }
}
