/** Each whole line of a text that arrives in chunks. It returns what follows the last line break. */
export async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<string, string> {
  let partial = "";
  for await (const chunk of chunks) {
    // Only the new text is searched, because one line can be megabytes long.
    const lines = chunk.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    yield* lines;
  }
  return partial;
}

export async function* jsonLinesOf<Value>(chunks: AsyncIterable<string>): AsyncGenerator<Value, void> {
  async function* wholeLines() {
    if ((yield* linesOf(chunks)) !== "") throw new Error("its last line is cut short");
  }
  for await (const line of wholeLines()) yield JSON.parse(line) as Value;
}
