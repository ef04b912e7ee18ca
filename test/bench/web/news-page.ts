import { createProse, type Prose } from "./prose.ts";

// The counts below follow the averages of real articles of this size: about 170 KB (35 KB gzipped), 1,000 elements,
// 150 links, 40 KB of scripts, 26 KB of styles, 10 KB of icons and 15 KB of main text. Changing them changes what both
// contenders' conversions cost, so compare with real pages again (`--pages`).

/** An article on a news site. Each seed gives other text. */
export function newsPage(host: string, seed: number): string {
  const prose = createProse(seed);
  const { times, title, sentence } = prose;
  const { classes, link, icon, image, teaser, menu, advert } = createParts(host, prose);
  const headline = title(10);

  const paragraph = (index: number) =>
    `<p>${sentence()} ${index % 3 === 0 ? link(3) : index % 3 === 1 ? `<em>${title(2)}</em>` : ""} ${sentence()} ${sentence()}</p>\n`;
  const extras = [
    () => `<figure ${classes()}>${image()}<figcaption><span>${sentence()}</span></figcaption></figure>`,
    () => `<ul>${times(5, () => `<li><strong>${title(2)}:</strong> ${sentence()}</li>\n`)}</ul>`,
    () => `<blockquote><p>“${sentence()}”</p></blockquote>`,
  ];
  const section = (index: number) =>
    `<h2>${title(6)}</h2>\n${times(4, paragraph)}${extras[index % extras.length]?.()}\n${advert()}`;

  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>${headline} | ${host}</title>
${head(host, headline, prose)}</head>
<body ${classes()}>
<header ${classes()}>${times(6, () => `<button ${classes()}>${icon()}</button>`)}<nav>${times(5, () => menu(9))}</nav></header>
<div ${classes()}><div ${classes()}><main>
<article ${classes()}><h1>${headline}</h1>
<div class="byline">By ${link(2)} <time datetime="2025-03-04T09:30:00Z">4 March 2025</time></div>
<ul class="share">${times(6, () => `<li ${classes()}><a href="https://${host}/share/${prose.id()}">${icon()}</a></li>`)}</ul>
<div class="article-body">${times(9, section)}</div></article>
<section class="related"><h2>More stories</h2>${times(22, teaser)}</section>
<form class="newsletter">${times(5, () => `<div ${classes()}><label>${title(3)}</label><input name="${prose.term()}"></div>`)}</form>
</main><aside ${classes()}>${times(3, teaser)}${advert()}</aside></div></div>
<footer ${classes()}>${times(4, () => menu(8))}${times(5, icon)}<p>© ${host}. ${sentence()}</p></footer>
${times(10, () => script(prose))}
<script type="application/json">${JSON.stringify(Array.from({ length: 90 }, () => record(prose)))}</script>
</body></html>`;
}

function createParts(host: string, { between, times, term, title, slug, id, sentence, pick }: Prose) {
  const classNames = Array.from({ length: 50 }, () => `${slug(2)}__${term()}`);
  const classes = () => `class="${times(between(1, 4), () => pick(classNames), " ")}"`;
  const link = (words: number) =>
    `<a ${classes()} href="https://${host}/${term()}/${slug(words)}/">${title(words)}</a>`;
  const stroke = () => `${pick(["c", "l", "s"])}${between(-9, 9)}.${between(0, 99)} ${between(0, 24)}`;
  const icon = () =>
    `<svg ${classes()} viewBox="0 0 24 24" aria-hidden="true"><path d="M0 0${times(64, stroke)}z"/></svg>`;

  function image(): string {
    const url = `https://${host}/media/2025/03/${slug(3)}-${id()}.jpg`;
    const sizes = times(5, (index) => `${url}?w=${320 * (index + 1)} ${320 * (index + 1)}w`, ", ");
    return `<img ${classes()} src="${url}" srcset="${sizes}" alt="${title(7)}" width="1280" height="720" loading="lazy">`;
  }

  return {
    classes,
    link,
    icon,
    image,
    advert: () => `<div class="advert" id="slot-${id()}"><div ${classes()}><span>Advertisement</span></div></div>\n`,
    menu: (items: number) =>
      `<div ${classes()}><span>${title(1)}</span><ul>${times(items, () => `\n\t\t<li ${classes()}>${link(2)}</li>`)}</ul></div>\n`,
    teaser: () => `<div ${classes()} data-id="${id()}">
      <div ${classes()}><picture>${image()}</picture></div>
      <div ${classes()}><span ${classes()}>${link(1)}</span><h3 ${classes()}>${link(8)}</h3><p>${sentence()}</p>
        <div ${classes()}><span>${title(2)}</span> <time>${between(1, 23)} hours ago</time></div>
      </div>
    </div>\n`,
  };
}

function head(host: string, headline: string, prose: Prose): string {
  const { times, between, pick, slug, term, id, words, title } = prose;
  const declarations = [
    () => `margin:${between(0, 8) * 4}px auto`,
    () => `padding:0 ${between(0, 8) * 4}px`,
    () => `color:var(--${term()})`,
    () => `display:${pick(["flex", "none", "block", "grid"])}`,
    () => `font-size:1.${between(0, 9)}rem;line-height:1.5`,
  ];
  const rule = () => `.${slug(2)}{${times(3, () => declarations[between(0, 4)]?.() ?? "", ";")}}`;
  const article = {
    "@context": "https://schema.org",
    "@type": "NewsArticle",
    headline,
    description: words(30),
    datePublished: "2025-03-04T09:30:00Z",
    author: { "@type": "Person", name: title(2) },
    publisher: { "@type": "Organization", name: host },
  };
  return `<meta name="description" content="${words(25)}"><meta property="og:title" content="${headline}">
${times(24, () => `<meta name="${term()}:${term()}" content="${words(5)}">\n`)}
${times(20, () => `<link rel="preload" as="script" href="https://${host}/assets/${slug(2)}.${id()}.js">\n`)}
${times(5, () => `<style>${times(70, rule)}</style>\n`)}
<script type="application/ld+json">${JSON.stringify(article)}</script>
${times(10, () => script(prose))}`;
}

function script({ times, term }: Prose): string {
  const statement = () =>
    `function ${term()}(e,t){var n=window.${term()}||{};return e.length<t?document.querySelector(".${term()}"):n.push(e)}`;
  return `<script>${times(11, statement, ";")}</script>\n`;
}

const record = ({ id, title, slug, term }: Prose) => ({
  id: id(),
  type: "article",
  headline: title(8),
  path: `/${slug(4)}/`,
  section: term(),
  isPremium: false,
  publishedAt: "2025-03-04T09:30:00Z",
});
