import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { convert } from "../convert.ts";

const TEXT = "The ferry waits for the last train, unless the river is over the second mark on the landing stage.";
const INTRO = `<h1>Ferry</h1><p>${"It crosses every half hour from the old quay. ".repeat(8)}</p>`;

async function keeps(html: string, hiding: string): Promise<boolean> {
  const bytes = Buffer.from(`${INTRO}<div>${html.replace("HIDING", hiding).replace("TEXT", TEXT)}</div>`);
  const source = { bytes, url: "https://ferry.test/", contentType: "text/html" };
  const { content } = await convert(source, { ...DEFAULT_SCRAPE_OPTIONS, onlyMainContent: false });
  return content.markdown?.includes(TEXT) ?? false;
}

describe.each(['style="display: none"', "hidden", 'data-longline="hidden"'])("text with %s", (hiding) => {
  it.for([
    '<h3><a href="#" onclick="open()">Late trains</a></h3><div HIDING>TEXT</div><p>Next</p>',
    "<dl><dt>Wartet die Fähre?</dt><dd HIDING>TEXT</dd></dl>",
    "<h3>Late trains</h3><div HIDING>TEXT</div><h3>Dogs</h3>",
    '<div onclick="open()">Late trains</div><div HIDING>TEXT</div>',
    '<span aria-expanded="false">Late trains</span><p HIDING>TEXT</p>',
    '<input type="checkbox" id="a"><label for="a">Late trains</label><div HIDING>TEXT</div>',
    "<p>It waits<span HIDING>TEXT</span></p><button>Weiterlesen</button>",
    "<ul><li>Bikes</li><li HIDING>TEXT</li><li>Prams</li></ul><button>Show all</button>",
    '<p><a href="#late">Late trains</a></p><p>Between</p><div id="late" HIDING>TEXT</div>',
    '<p><button>Summer</button><button>Winter</button></p><div class="a">Daily</div><div class="a" HIDING>TEXT</div>',
    "<ul><li>Times<ul HIDING><li>TEXT</li></ul></li></ul>",
  ])("is kept in %s", async (html) => expect(await keeps(html, hiding)).toBe(true));

  it.for([
    '<p class="state">It runs today.</p><p class="state" HIDING>TEXT</p>',
    "<h2>Today</h2><p HIDING>TEXT</p><p>It runs today.</p>",
    "<button>Subscribe</button><div HIDING>TEXT</div>",
    '<button>Check times</button><div class="error" HIDING>TEXT</div>',
    '<button>Details</button><div role="dialog" HIDING>TEXT</div>',
    "<form><label>Name</label><span HIDING>TEXT</span></form>",
    '<p><a href="/fares">Fares</a></p><div HIDING>TEXT</div><p><a href="/news">Read more</a></p>',
  ])("is dropped in %s", async (html) => expect(await keeps(html, hiding)).toBe(false));
});
