import { describe, expect, it } from "vitest";
import { type Routes, slow, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { article, GAP, IN_BROWSER, NOTE, note, topicsOf } from "./reading-support.ts";

const { api } = await sharedCluster({ LONGLINE_RENDERER_CONCURRENCY: "4" }, { workers: ["fetcher", "renderer"] });
const WHOLE = { ...IN_BROWSER, onlyMainContent: false };
const WHEN_SEEN = `const whenSeen = (box, then) => new IntersectionObserver(([{ isIntersecting }], watch) => {
  if (isIntersecting) { watch.disconnect(); then(box) } }).observe(box);`;

async function read(html: string, script = "", options: object = WHOLE, routes: Routes = {}) {
  const site = await startSite({ "/": article(html, NOTE + WHEN_SEEN + script), ...routes });
  const document = await api.scrape(site.url(), options);
  return { ...document, site, topics: topicsOf(document.markdown ?? "") };
}

// One at a time, as a page is scrolled for only so long.
describe("scrolling", LONG_TIMEOUT, () => {
  it("loads sections that bring one another", async () => {
    const { topics, warning } = await read(
      `${GAP}<div id="chain"></div>`,
      `const link = (n) => async (box) => {
        box.innerHTML = await (await fetch("/part?" + n)).text() + '${GAP}<div></div>';
        if (n < 4) whenSeen(box.lastChild, link(n + 1));
      };
      whenSeen(chain, link(1));`,
      WHOLE,
      { "/part": ({ path }) => note(`link ${path.at(-1)}`) },
    );
    expect([topics, warning]).toEqual([["link 1", "link 2", "link 3", "link 4"], undefined]);
  });

  it("loads what listeners and inner panes wait for, and keeps what comes and goes", async () => {
    const { topics, warning } = await read(
      `${GAP}<section id="paused"></section>${GAP}
      <div id="pane" style="height: 200px; overflow: auto">${GAP}</div><div id="fickle" style="min-height: 50px"></div>
      <div class="wow" style="visibility: hidden">${note("animation")}</div>${GAP}`,
      `let timer;
      addEventListener("scroll", () => { clearTimeout(timer); timer = setTimeout(() => {
        const { top } = paused.getBoundingClientRect();
        if (top > 0 && top < innerHeight) paused.innerHTML = note("pause") }, 50) });
      pane.onscroll = () => { if (pane.scrollTop > 2000 && pane.children.length < 2) pane.innerHTML += note("pane") };
      new IntersectionObserver(([each]) => { fickle.innerHTML = each.isIntersecting ? note("fickle") : "" }).observe(fickle);`,
    );
    expect(topics).toEqual(["pause", "pane", "fickle", "animation"]);
    expect(warning).toBeUndefined();
  });

  const FEED = `${GAP}<div id="feed"></div><div id="end"></div>`;
  const feedOf = (count: number) => `let n = 0; new IntersectionObserver(([each]) => {
    if (each.isIntersecting && n < ${count}) feed.innerHTML += note(++n) }).observe(end)`;

  it("reads a feed to its end, and warns of one that has none", async () => {
    const [short, endless] = await Promise.all([read(FEED, feedOf(4)), read(FEED, feedOf(Infinity))]);
    expect([short.topics, short.warning]).toEqual([["1", "2", "3", "4"], undefined]);
    expect(endless.topics.slice(0, 2)).toEqual(["1", "2"]);
    expect(endless.topics.length).toBeLessThanOrEqual(31);
    expect(endless.warning).toContain("was not scrolled to its end");
  });

  it("gathers the rows of a virtual list, and warns", async () => {
    const { topics, warning } = await read(
      '<div id="pane" style="height: 300px; overflow: auto"><div id="list" style="height: 1500px; box-sizing: border-box"></div></div>',
      `(pane.onscroll = () => {
        const first = Math.floor(pane.scrollTop / 50);
        list.style.paddingTop = first * 50 + "px";
        list.innerHTML = [0, 1, 2, 3, 4, 5].map((n) => note(first + n)).join("");
      })()`,
    );
    expect(topics).toEqual(Array.from({ length: 30 }, (_, n) => `${n}`));
    expect(warning).toContain("only the rows that are scrolled into view");
  });

  it.for([
    ["leaves", 'location = "/away"'],
    ["opens a dialog", 'alert("Stay")'],
    ["takes its text away", 'document.body.textContent = "Subscribe"'],
  ])("keeps a page that %s when it is scrolled", async ([, script]) => {
    const { topics, warning, site } = await read(note("top") + GAP, `onscroll = () => { ${script} }`);
    expect([topics, warning, site.hits("/away")]).toEqual([["top"], undefined, 0]);
  });

  it("is left to a caller who scrolls", async () => {
    const actions = [{ type: "scroll", direction: "down" }];
    const { topics, warning } = await read(FEED, feedOf(4), { ...WHOLE, actions });
    expect([topics, warning]).toEqual([[], expect.stringContaining("may load on scrolling")]);
  });

  it("comes before a picture of the whole page", async () => {
    const formats = ["markdown", { type: "screenshot", fullPage: true }];
    const script = `whenSeen(late, () => { late.innerHTML = '${GAP}' })`;
    const { screenshot } = await read(`${GAP}<div id="late"></div>`, script, { ...WHOLE, formats });
    const height = Buffer.from(await (await fetch(screenshot)).arrayBuffer()).readUInt32BE(20);
    expect(height).toBeGreaterThan(5_000);
  });
});

describe.concurrent("what is not shown", LONG_TIMEOUT, () => {
  const STYLES = `<style>.off { display: none } .unseen { visibility: hidden } .flat { max-height: 0; overflow: hidden }
    @media (min-width: 600px) { .narrow { display: none } }</style>`;

  it("is left out of the text, but not of the links, the markup or a caller's selection", async () => {
    const html = `${STYLES}${note("open")}<div class="off">${note("off")}<a href="/hidden">Link</a></div>${note("twin")}
      <div class="narrow answer">${note("twin")}</div><div class="unseen">${note("unseen")}</div>
      <div style="position: absolute; left: -9999px">${note("far")}</div><div style="font-size: 0">${note("tiny")}</div>
      <div class="flat">${note("flat")}</div><div><template shadowrootmode="closed"><style>b { display: none }</style>
      ${note("closed root")}<b>${note("in root")}</b></template></div>`;
    const [all, chosen] = await Promise.all([
      read(html, "", { ...WHOLE, formats: ["markdown", "links", "rawHtml", "html"] }),
      read(html, "", { ...WHOLE, includeTags: ["h1", ".off"] }),
    ]);
    expect(all.topics).toEqual(["open", "twin", "closed root"]);
    expect(all.links).toEqual([all.site.url("/hidden")]);
    expect(all.rawHtml).toContain(`<div class="off">${note("off")}`);
    expect(all.rawHtml + all.html).not.toContain("data-longline");
    expect(chosen.topics).toEqual(["off"]);
  });

  it("is kept if a click would unfold it", async () => {
    const { topics } = await read(
      `${STYLES}<div><div id="head">Opening hours</div><div class="off">${note("listener")}</div></div>
      <details><summary>Fees</summary>${note("details")}</details>
      <div><div class="flat">${note("more")}</div><button>Read more</button></div>
      <div><div class="slide">${note("slide 1")}</div><div class="slide off">${note("slide 2")}</div></div>
      <div><button>Add to basket</button><div class="off">${note("message")}</div></div>`,
      'head.addEventListener("click", () => {})',
    );
    expect(topics).toEqual(["listener", "details", "more", "slide 1", "slide 2"]);
  });

  it.for(["body { display: none }", "html { visibility: hidden }", "#page { display: none }"])(
    "is read if it is the page itself, under %s",
    async (style) => {
      const site = await startSite({
        "/": `<style>${style} .off { display: none }</style><div role="dialog">May we count your visit?</div>
          <div id="page">${note("first")}${note("second")}<div class="off">${note("off")}</div></div>`,
      });
      expect(topicsOf((await api.scrape(site.url(), WHOLE)).markdown)).toEqual(["first", "second"]);
    },
  );
});

describe.concurrent("tabs that fill on a click", LONG_TIMEOUT, () => {
  const tab = (name: string, more = "") =>
    `<button role="tab" aria-selected="${name === "Oil"}" ${more}>${name}</button>`;
  const NAMES = ["Oil", "Wick", "Lens"];

  it.for([
    [
      "have a panel each, which is emptied",
      `<div role="tablist">${NAMES.map((name) => tab(name, `aria-controls="${name}"`)).join("")}</div>
      ${NAMES.map((name) => `<div role="tabpanel" id="${name}">${name === "Oil" ? note(name) : ""}</div>`).join("")}`,
      `onmousedown = ({ target }) => { for (const panel of document.querySelectorAll("[role=tabpanel]"))
        panel.innerHTML = panel.id === target.textContent ? note(panel.id) : "" }`,
    ],
    [
      "share a panel, and fetch its content",
      `<div role="tablist">${NAMES.map((name) => tab(name)).join("")}</div><div role="tabpanel" id="panel">${note("Oil")}</div>`,
      `onclick = async ({ target }) => { panel.textContent = "Loading…";
        panel.innerHTML = note(await (await fetch("/slow")).text() + target.textContent) }`,
    ],
    [
      "have only class names, and are drawn anew",
      '<div id="box"></div>',
      `const draw = (open) => { box.innerHTML = '<div class="tabs">' + ${JSON.stringify(NAMES)}.map((name) =>
        '<button class="' + (name === open ? "active" : "") + '">' + name + "</button>").join("") + "</div>" + note(open) };
      draw("Oil"); onclick = ({ target }) => draw(target.textContent)`,
    ],
  ])("are read under their labels when they %s", async ([, html, script]) => {
    const { markdown, topics, warning } = await read(html, script, IN_BROWSER, { "/slow": slow(200, "") });
    expect([topics, warning]).toEqual([NAMES, undefined]);
    for (const name of NAMES) expect(markdown).toContain(`## ${name}\n\nThe note on ${name}`);
  });

  it("include the sections of an accordion", async () => {
    const { topics, warning } = await read(
      `<div><h3><button aria-expanded="false">Fog</button></h3></div><div><h3><button aria-expanded="false">Ice</button></h3></div>
      <details ontoggle="this.insertAdjacentHTML('beforeend', note('Gales'))"><summary>Gales</summary></details>`,
      `for (const button of document.querySelectorAll("button")) button.onclick = () => { window.answer?.remove();
        button.parentNode.insertAdjacentHTML("afterend", '<div id="answer">' + note(button.textContent) + "</div>") }`,
    );
    expect([topics, warning]).toEqual([["Fog", "Ice", "Gales"], undefined]);
  });

  it("are named, and not clicked, if they would leave, submit, buy or consent", async () => {
    const acts = `onclick="fetch('/acted')"`;
    const { warning, site } = await read(`<form action="/acted"><div role="tablist">${tab("Oil", 'type="button"')}
      <a role="tab" href="/acted">Wick</a>${tab("Lens")}${tab("Buy now", `type="button" ${acts}`)}
      ${tab("Accept all", `type="button" ${acts}`)}${tab("Bell", `type="button" onclick="location = '/acted'"`)}</div>
      <div role="tabpanel">${note("Oil")}</div></form>`);
    expect(warning).toContain('were not read: "Wick", "Lens", "Buy now", "Accept all", "Bell".');
    expect(site.hits("/acted")).toBe(0);
  });
});

describe.concurrent("frames", LONG_TIMEOUT, () => {
  const frame = (attributes: string) => `<iframe style="width: 100%; height: 400px" ${attributes}></iframe>`;

  it("are read whatever their origin, but not ads, players and chats", async () => {
    const third = await startSite({ "*": ({ path }) => note(path.slice(1)) });
    const other = await startSite({
      "/a/outer": `${note("outer")}<p><a href="next">Next</a></p>${frame(`src="${third.url("/nested")}"`)}`,
      "/late": `<body><script>${NOTE} setTimeout(() => document.body.innerHTML = note("late"), 300)</script>`,
    });
    const { topics, links, warning } = await read(
      `${frame(`src="${other.url("/a/outer")}"`)}${frame(`sandbox srcdoc="${note("sandboxed")}"`)}
      <iframe width="300" height="250" src="${third.url("/offer")}"></iframe>${frame(`title="Live chat" src="${third.url("/help")}"`)}
      ${frame(`allow="autoplay; encrypted-media" src="${third.url("/film")}"`)}${frame(`id="ad-slot" srcdoc="${note("own ad")}"`)}
      ${GAP.repeat(4)}${frame(`loading="lazy" src="${other.url("/late")}"`)}`,
      "",
      { ...WHOLE, formats: ["markdown", "links"] },
    );
    expect([topics, warning]).toEqual([["outer", "nested", "sandboxed", "late"], undefined]);
    expect(links).toEqual([other.url("/a/next")]);
  });

  it("are named if they fail, or if a crawl's robots.txt forbids them", async () => {
    const other = await startSite({
      "/robots.txt": { headers: { "content-type": "text/plain" }, body: "User-agent: *\nDisallow: /private" },
      "/private": note("private"),
      "/public": note("public"),
    });
    const paths = ["/private", "/gone", "/public"];
    const site = await startSite({
      "/": `<frameset rows="*,*,*">${paths.map((path) => `<frame src="${other.url(path)}">`).join("")}</frameset>`,
    });
    // What a crawl that ignores robots.txt leaves in the cache must not serve one that obeys it.
    const options = { ...WHOLE, maxAge: 600_000 };
    await api.crawl(site.url(), { scrapeOptions: options, ignoreRobotsTxt: true });
    const [{ markdown, warning }] = (await api.crawl(site.url(), { scrapeOptions: options })).documents;
    expect(topicsOf(markdown)).toEqual(["public"]);
    expect(warning).toContain(`${other.url("/private")} is not allowed by its site's robots.txt`);
    expect(warning).toContain(`${other.url("/gone")} answered 404`);
  });
});
