const repeat = (count: number, piece: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => piece(index)).join("");

const section = (index: number) => `<section class="story part-${index}"><h2>Part ${index}</h2>
  <p>The tide turned at <b>dawn</b> on day ${index}, and the crew hauled the line aboard, hook by hook, until the hold
  was full. Nobody had seen <a href="/log/${index}">such a catch</a> since the spring.</p>
  <ul><li>Cod, ${index} boxes</li><li>Ling, a few</li></ul></section>`;

/** Pages that grow in one direction each, with their full size. Item `n` of each holds the number `n`. */
export const LARGE_PAGES: { name: string; size: number; htmlOf(size: number): string }[] = [
  { name: "sections of a 3 MB page", size: 9_000, htmlOf: (size) => `<main><h1>Log</h1>${repeat(size, section)}` },
  {
    name: "table rows",
    size: 10_000,
    htmlOf: (size) => `<table><tr><th>Row<th>Name${repeat(size, (n) => `<tr><td>${n}<td>a name`)}</table>`,
  },
  {
    name: "nested elements",
    size: 100_000,
    htmlOf: (size) => repeat(size, (n) => `<div>${n} `) + "</div>".repeat(size),
  },
  { name: "siblings", size: 100_000, htmlOf: (size) => repeat(size, (n) => `<p>${n}</p>`) },
  { name: "attributes", size: 100_000, htmlOf: (size) => `<p${repeat(size, (n) => ` a${n}="${n}"`)}>${size - 1}` },
  { name: "unclosed inline tags", size: 100_000, htmlOf: (size) => repeat(size, (n) => `<${"bia"[n % 3]}>${n} `) },
  {
    name: "stray end tags",
    size: 100_000,
    htmlOf: (size) => `<span><div>${repeat(size, (n) => `<q>${n} </span></li></b>`)}`,
  },
];
