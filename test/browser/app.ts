/** Enough text that a page which has it is no shell. */
export const PROSE = "The keeper trims the lamp at dusk and writes the weather in the log. ".repeat(6);

/** An empty document. Its script has `show(html)` to fill it with. */
export function shell(script: string): string {
  return `<!doctype html><html><head><title>App</title></head><body><div id="root"></div><script>
    const show = (html) => { root.innerHTML = "<main><p>${PROSE}</p>" + html + "</main>" };
    ${script}</script></body></html>`;
}

/** A shell that shows the value of an expression. */
export const showing = (expression: string) => shell(`show("<p>" + (${expression}) + "</p>")`);
