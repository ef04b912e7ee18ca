import { describe, expect, it } from "vitest";
import { startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { article, GAP, IN_BROWSER, note, topicsOf } from "./reading-support.ts";

const { api } = await sharedCluster({}, { workers: ["fetcher", "renderer"] });

describe.concurrent("a page keeps what it showed at first, with a warning, if it hangs", LONG_TIMEOUT, () => {
  const TABS = `<div role="tablist"><button role="tab" aria-selected="true">Oil</button><button role="tab">Wick</button></div>`;

  it.for([
    ["at a scroll", GAP, "onscroll", "could not be scrolled"],
    ["at a click", TABS, "onclick", 'were not read: "Wick"'],
  ])("%s", async ([, html, event, expected]) => {
    const site = await startSite({ "/": article(html + note("top"), `${event} = () => { for (;;); }`) });
    const { markdown, warning } = await api.scrape(site.url(), { ...IN_BROWSER, timeout: 25_000 });
    expect([topicsOf(markdown), warning]).toEqual([["top"], expect.stringContaining(expected)]);
  });
});
