import { PROSE } from "./app.ts";

/** A page with enough text of its own, and then `html`. */
export const article = (html: string, script = "") =>
  `<!doctype html><title>Light</title><main><h1>The light</h1><p>${PROSE}</p>${html}</main><script>${script}</script>`;

export const GAP = '<div style="height: 2500px"></div>';

/** A paragraph that can be told from all others by its topic. */
export const note = (topic: string) =>
  `<p>The note on ${topic} is kept in the tower, where the relief keeper can find it.</p>`;

/** The same as a function `note`, for a page's script. */
export const NOTE = `const note = (topic) => ${JSON.stringify(note("@"))}.replace("@", topic);`;

export const topicsOf = (markdown: string) =>
  [...markdown.matchAll(/The note on (.+?) is kept/g)].map((found) => found[1]);

export const IN_BROWSER = { renderJs: true, maxAge: 0 };
