import { looksLikeUrl, tidy } from "./cell.ts";
import { namesMetadata } from "./columns.ts";
import { readItems } from "./json-items.ts";
import { readTokens } from "./json-tokens.ts";
import { buildValues, flatten, type Value } from "./json-values.ts";
import { encodingAdvice, ListError, listed, quoted } from "./messages.ts";
import { type Context, SAMPLE, type TextReader } from "./types.ts";
import { isSameName } from "./url-column.ts";

/** The list within a JSON document, and the name of the URL's field in its items. */
interface Choice {
  list: Value | undefined;
  urlColumn: string | undefined;
}

/**
 * Reads a JSON document, or several in a row. Of each list in it, only the first items are kept: when a list outgrows
 * them, it is either the list of URLs, whose items are then read as they come, or of no interest.
 */
export function readJson(context: Context): TextReader {
  const { maxRowChars, spell } = context;
  let items: ReturnType<typeof readItems> | undefined;
  let streamed: Value | undefined;
  const outgrown = new WeakSet<Value>();
  let hasUndecoded = false;

  function give(values: Value[], urlColumn: string | undefined): void {
    items ??= readItems({ ...context, urlColumn });
    for (const value of values) items.add(value, value.chars);
  }

  function onItem(list: Value, root: Value): number {
    const all = list.items ?? [];
    if (outgrown.has(list)) {
      const last = all.splice(-1);
      if (list === streamed) give(last, undefined);
      return last[0]?.chars ?? 0;
    }
    if (all.length < SAMPLE.rows && list.chars < SAMPLE.heldChars) return 0;
    outgrown.add(list);
    if (list !== root && !holdsUrls(list)) return 0;
    const choice = choose(root, context, { isComplete: false });
    if (choice.list !== list) return 0;
    streamed = list;
    give(all, choice.urlColumn);
    return 0;
  }

  function onRoot(root: Value): void {
    const { list, urlColumn } = choose(root, context, { isComplete: true });
    if ((streamed || (list && outgrown.has(list))) && list !== streamed) {
      throw new ListError(`It is not clear which field holds the URLs. Name it with ${spell("urlColumn")}.`);
    }
    if (!streamed) give(list?.items ?? [root], urlColumn);
    streamed = undefined;
  }

  const values = buildValues(maxRowChars + SAMPLE.heldChars, { onRoot, onItem });
  const tokens = readTokens(1, maxRowChars, (kind, text, line) => {
    hasUndecoded ||= text.includes("\uFFFD");
    try {
      values.onToken(kind, text, line);
    } catch (error) {
      // In Shift JIS, the second byte of a letter may be a backslash, which breaks its string.
      if (!(error instanceof ListError && hasUndecoded)) throw error;
      const advice = encodingAdvice(spell("encoding", "shift_jis"));
      throw new ListError(`${error.message} The file has characters that cannot be decoded. ${advice}`);
    }
  });
  return {
    write: tokens.write,
    end() {
      tokens.end();
      values.end();
      items?.flush();
    },
  };
}

const holdsUrls = (value: Value): boolean =>
  (value.items ?? value.fields?.map(([, inner]) => inner))?.some(holdsUrls) ?? looksLikeUrl(tidy(value.text));

/** An object wraps the list, as in `{"urls": […]}`, or is itself an item, and then there is no `list`. */
function choose(root: Value, { urlColumn: asked, spell }: Context, { isComplete }: { isComplete: boolean }): Choice {
  if (!root.fields) return { list: root.items && root, urlColumn: asked };
  const fields = flatten(root).filter(({ value }) => !value.fields);
  for (const { name, value } of asked === undefined ? [] : fields) {
    if (value.items && isSameName(name, asked ?? "")) return { list: value, urlColumn: undefined };
    if (value.items && asked?.startsWith(`${name}.`)) return { list: value, urlColumn: asked.slice(name.length + 1) };
  }
  const isEntry = fields.some(({ name }) => name === "url");
  const isLabel = (name: string) => isEntry && namesMetadata(name.split(".", 1)[0] ?? "");
  const withUrls = fields.filter(({ name, value }) => !isLabel(name) && holdsUrls(value));
  const [list, second] = withUrls.map(({ value }) => value).filter((value) => value.items);
  if (!list || fields.some(({ name }) => isSameName(name, asked ?? ""))) return { list: undefined, urlColumn: asked };
  if (asked === undefined ? withUrls.length === 1 : !second) {
    // The name may be that of a list which is still to come.
    const hasAsked = list.items?.some(
      (item) => item.items || flatten(item).some(({ name }) => isSameName(name, asked ?? "")),
    );
    return { list: asked === undefined || hasAsked || isComplete ? list : undefined, urlColumn: asked };
  }
  if (asked !== undefined && !isComplete) return { list: undefined, urlColumn: asked };
  const choices = withUrls.map(({ name, value }) => `  ${quoted(name)} on line ${value.line}`);
  throw new ListError(
    `More than one field holds URLs. Choose one with ${spell("urlColumn")}:\n${listed(choices, "\n")}`,
  );
}
