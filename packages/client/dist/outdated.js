import { NotFoundError, OutdatedServerError } from "./errors.js";
export const outdatedServer = (feature) => new OutdatedServerError("outdated_server", `The server is too old to ${feature}. Upgrade it.`);
/** For a route with no id in it, which only an outdated server lacks. */
export const unlessOutdated = (feature, call) => call.catch((error) => {
    throw error instanceof NotFoundError ? outdatedServer(feature) : error;
});
