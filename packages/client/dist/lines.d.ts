/** Each whole line of a text that arrives in chunks. What follows the last line break is dropped. */
export declare function linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string, void>;
