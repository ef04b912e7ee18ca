import { hash, timingSafeEqual } from "node:crypto";
import { FIRST_TEAM_ID, LonglineError, type Settings } from "@longline/core";
import type { FindKey, RatedCaller } from "@longline/pipeline";

interface HasHeaders {
  header(name: string): string | undefined;
}

export interface KeyHolder extends RatedCaller {
  admin: boolean;
  /** For streams, which outlast the check at their start. Absent for a key that cannot be revoked. */
  isRevoked?: () => Promise<boolean>;
}

/** Finds who is calling, or throws `unauthorized`. */
export type Authenticate = (request: HasHeaders) => Promise<KeyHolder>;

export const REVOKED = "The API key has been revoked.";
const OPERATOR: KeyHolder = { teamId: FIRST_TEAM_ID, keyId: undefined, admin: true, rateLimitRpm: null };

// Digests have one length, so comparing them reveals neither the key's bytes nor its size.
const digestOf = (key: string) => hash("sha256", key, "buffer");

export function createAuthenticator({ apiKey }: Pick<Settings, "apiKey">, findKey: FindKey): Authenticate {
  const expected = apiKey === undefined ? undefined : digestOf(apiKey);

  return async (request) => {
    const keys = offeredKeys(request);
    if (expected && keys.some((key) => timingSafeEqual(digestOf(key), expected))) return OPERATOR;

    const found = await Promise.all(keys.map(async (key) => ({ key, stored: await findKey(key) })));
    for (const { key, stored } of found) {
      if (!stored || stored.revokedAt) continue;
      const { id: keyId, teamId, admin, rateLimitRpm } = stored;
      return { teamId, keyId, admin, rateLimitRpm, isRevoked: async () => (await findKey(key))?.revokedAt !== null };
    }
    if (found.some(({ stored }) => stored)) throw new LonglineError("unauthorized", REVOKED);
    // Some clients insist on sending a key, so a keyless gateway takes any.
    if (!expected) return OPERATOR;
    throw new LonglineError(
      "unauthorized",
      keys.length > 0
        ? "The API key is not valid."
        : "An API key is required. Send it as Authorization: Bearer <key>, or as x-api-key.",
    );
  };
}

function offeredKeys(request: HasHeaders): string[] {
  const bearer = /^Bearer +(.+)$/i.exec(request.header("authorization") ?? "")?.[1];
  // The standard WebSocket client cannot set headers, so it offers the key as its subprotocol.
  const subprotocols = request.header("sec-websocket-protocol")?.split(/\s*,\s*/) ?? [];
  return [bearer, request.header("x-api-key"), ...subprotocols].filter((key): key is string => Boolean(key));
}
