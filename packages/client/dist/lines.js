/** Each whole line of a text that arrives in chunks. What follows the last line break is dropped. */
export async function* linesOf(chunks) {
    let partial = "";
    for await (const chunk of chunks) {
        // Only the new text is searched, because one line can be megabytes long.
        const lines = chunk.split("\n");
        lines[0] = partial + lines[0];
        partial = lines.pop() ?? "";
        yield* lines;
    }
}
