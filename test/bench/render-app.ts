import { file, startSite } from "../support/site.ts";

const SHELL = `<!doctype html><html lang="en"><title>Catalogue</title><link rel="stylesheet" href="/app.css">
<div id="root"></div><script src="/app.js"></script>`;

const SCRIPT = `
const element = (name, textContent) => Object.assign(document.createElement(name), { textContent });
fetch("/api" + location.pathname).then((response) => response.json()).then(({ title, paragraphs }) => {
  const main = element("main", "");
  main.append(element("h1", title), ...paragraphs.map((text) => element("p", text)));
  document.getElementById("root").append(main);
});`;

const PROSE = "Halibut are landed at dawn, weighed on the quay and sold before the boats have been washed down.";

/** The last words of a page, which only its script can put there. */
export const textOf = (url: string) => `This ends the notes on lot ${url.split("/").at(-1)}.`;

/** A shell, a style sheet and a script that fetches each page's text as JSON. `onPage` hears of each such fetch. */
export function startApp(onPage: () => void) {
  return startSite({
    "/robots.txt": { status: 404 },
    "/app.css": file("text/css", "main { max-width: 40em; margin: auto; font-family: sans-serif }"),
    "/app.js": file("text/javascript", SCRIPT),
    "*": ({ path }) => {
      if (!path.startsWith("/api/")) return SHELL;
      onPage();
      const paragraphs = [...Array.from({ length: 12 }, (_, index) => `Note ${index}: ${PROSE}`), textOf(path)];
      return file("application/json", JSON.stringify({ title: "Lot notes", paragraphs }));
    },
  });
}
