import { hash, timingSafeEqual } from "node:crypto";
import { FIRST_TEAM_ID, LonglineError, type Settings } from "@longline/core";

interface HasHeaders {
  header(name: string): string | undefined;
}

/** Finds the caller's team, or throws `unauthorized`. */
export type Authenticate = (request: HasHeaders) => Promise<{ teamId: string }>;

// Digests have one length, so comparing them reveals neither the key's bytes nor its size.
const digestOf = (key: string) => hash("sha256", key, "buffer");

export function createAuthenticator({ apiKey }: Pick<Settings, "apiKey">): Authenticate {
  const firstTeam = { teamId: FIRST_TEAM_ID };
  // Some clients insist on sending a key, so a keyless gateway takes any.
  if (apiKey === undefined) return async () => firstTeam;

  const expected = digestOf(apiKey);
  return async (request) => {
    const keys = offeredKeys(request);
    if (keys.some((key) => timingSafeEqual(digestOf(key), expected))) return firstTeam;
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
