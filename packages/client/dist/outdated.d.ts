import { OutdatedServerError } from "./errors.ts";
export declare const outdatedServer: (feature: string) => OutdatedServerError;
/** For a route with no id in it, which only an outdated server lacks. */
export declare const unlessOutdated: <Value>(feature: string, call: Promise<Value>) => Promise<Value>;
