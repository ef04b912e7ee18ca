import { extensionOf } from "./url.ts";

// Libraries and formats are named like this, and so are the pages about them: `/sdks/node.js`, `/docs/style.css`.
const NAMES_A_TOPIC = new Set(["js", "mjs", "cjs", "css", "wasm", "webmanifest"]);
const FOLDER_OF_FILES =
  /\/(_?static|_?assets?|_next|_nuxt|dist|build|bundles?|vendor|node_modules|js|css|wp-content|wp-includes|uploads|raw)\//i;
/** `app.min.js`, `app.3f9a1c2b.js`, `jquery-3.7.1.js`. */
const BUILT_NAME = /[.-](min|bundle|chunk|umd|esm|[\da-f]{8,}|\d+\.\d+[\d.]*)\.[a-z]+$/i;
/** `/wiki/File:Map.png`, in any language. */
const WIKI_NAME = /\/[^/:]+(:|%3A)[^/]+$/i;
const FOLDER_OF_PAGES =
  /\/(wiki|blob|blame|commits|tags?|topics?|categor(y|ies)|packages?|projects?|gems|crates|formats?|extensions?|glossary|domains?|view|details?)\/(.*\/)?[^/]+$/i;
const FOLDER_OF_MEDIA = /\/(_?images?|img|media|files|downloads?|thumbs?|attachments?)\//i;

/** For a URL whose extension names a file with no text: whether it is worth a request to see if it is a page. */
export function mayBePage(url: URL): boolean {
  const path = url.pathname;
  if (WIKI_NAME.test(path) || path.includes("/blob/")) return true;
  if (FOLDER_OF_FILES.test(path) || BUILT_NAME.test(path)) return false;
  return NAMES_A_TOPIC.has(extensionOf(url)) || (FOLDER_OF_PAGES.test(path) && !FOLDER_OF_MEDIA.test(path));
}
