/** Each whole line of a text that arrives in chunks. It returns what follows the last line break. */
export declare function linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string, string>;
export declare function jsonLinesOf<Value>(chunks: AsyncIterable<string>): AsyncGenerator<Value, void>;
