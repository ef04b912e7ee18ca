import { NotFoundError, OutdatedServerError } from "./errors.ts";

export const outdatedServer = (feature: string) =>
  new OutdatedServerError("outdated_server", `The server is too old to ${feature}. Upgrade it.`);

/** For a route with no id in it, which only an outdated server lacks. */
export const unlessOutdated = <Value>(feature: string, call: Promise<Value>) =>
  call.catch((error: unknown) => {
    throw error instanceof NotFoundError ? outdatedServer(feature) : error;
  });
