import type { KeyHolder } from "../http/auth.ts";

const CHECK_MS = 1_000;

/** Calls `end` if the caller's key is revoked before `signal` is aborted. Streams of one key share each lookup. */
export function whenRevoked({ isRevoked }: KeyHolder, signal: AbortSignal, end: () => void): void {
  if (!isRevoked || signal.aborted) return;
  const timer = setInterval(async () => {
    // While Postgres is down the stream has nothing to send, so it is safe to wait for the next check.
    if (await isRevoked().catch(() => false)) end();
  }, CHECK_MS);
  signal.addEventListener("abort", () => clearInterval(timer), { once: true });
}
