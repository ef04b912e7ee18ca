import * as errors from "./errors.ts";
export interface Answer<Data> {
    data: Data;
    pagination?: {
        hasMore: boolean;
    };
    warning?: string;
}
/** Gives the body of a success, and throws for anything else. */
export declare function answerOf<Data>(response: Response, text: string): Answer<Data>;
/** The same for a success whose fields stand beside `success`, and need not include `data`. */
export declare function fieldsOf<Fields>(response: Response, text: string): Fields;
export declare function errorOf({ status, headers }: Response, text: string): errors.LonglineError;
