/** A failure that the user can act on. It is printed as it is, with no stack trace. */
export class CommandError extends Error {
  override readonly name = "CommandError";
  readonly exitCode: number;

  constructor(message: string, { exitCode = 1, ...options }: ErrorOptions & { exitCode?: number } = {}) {
    super(message, options);
    this.exitCode = exitCode;
  }
}

/** The command line or a setting is wrong. */
export function usageError(message: string): CommandError {
  return new CommandError(message, { exitCode: 2 });
}

/** The command ran to its end, but some of its pages or rows failed. */
export function partlyFailed(message: string): CommandError {
  return new CommandError(message, { exitCode: 3 });
}

/** Whether a system error, or one that caused it, has one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  if (!(error instanceof Error)) return false;
  return ("code" in error && codes.includes(String(error.code))) || hasCode(error.cause, ...codes);
}
