import type { Caller } from "../http/auth.ts";

const CHECK_MS = 1_000;

/** Calls `dismiss` if the caller's key is revoked before `signal` is aborted. Streams of one key share each lookup. */
export function whenRevoked({ isRevoked }: Caller, signal: AbortSignal, dismiss: () => void): void {
  if (!isRevoked || signal.aborted) return;
  const timer = setInterval(async () => {
    // While Postgres is away the stream has nothing to send, and the next check decides.
    if (await isRevoked().catch(() => false)) dismiss();
  }, CHECK_MS);
  signal.addEventListener("abort", () => clearInterval(timer), { once: true });
}
