import * as errors from "./errors.ts";
export interface Answer<Data> {
    data: Data;
    pagination?: {
        hasMore: boolean;
    };
}
/** Gives the body of a success, and throws for anything else. */
export declare function answerOf<Data>(response: Response, text: string): Answer<Data>;
export declare function errorOf({ status, headers }: Response, text: string): errors.LonglineError;
