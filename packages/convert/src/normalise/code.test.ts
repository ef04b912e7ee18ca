import { describe, expect, it } from "vitest";
import { markdownOf, rendered } from "../write/fixtures/convert.ts";

const CODE = "if a:\n\n  b";
const eachLine = (write: (line: string, number: number) => string, separator = "") =>
  CODE.split("\n")
    .map((line, index) => write(line, index + 1))
    .join(separator);

describe("a block of code", () => {
  it.each(
    Object.entries({
      "a bare pre": `<pre lang="python">\n${CODE}\n</pre>`,
      "line breaks": `<pre class="brush: python; gutter: true">if a:<br><br>&nbsp;&nbsp;b</pre>`,
      "a div for each line": `<pre data-lang="python">${eachLine((line) => `<div>${line || "<br>"}</div>`)}</pre>`,
      Sphinx: `<div class="highlight-python notranslate"><div class="highlight"><pre>${eachLine((line, number) => `<span class="linenos">${number}</span>${line}\n`)}</pre></div></div>`,
      Pandoc: `<pre class="sourceCode python"><code class="sourceCode python">${eachLine((line) => `<span><a href="#1"></a>${line}</span>`, "\n")}</code></pre>`,
      Pygments: `<div class="language-python"><table class="highlighttable"><tr><td class="linenos"><div><pre>1\n2\n3</pre></div><td class="code"><div><pre>${CODE}</pre></div></table></div>`,
      Rouge: `<div class="language-python highlighter-rouge"><div><pre><code><table class="rouge-table"><tr><td class="rouge-gutter gl"><pre>1\n2\n3\n</pre><td class="rouge-code"><pre>${CODE}\n</pre></table></code></pre></div></div>`,
      Hexo: `<figure class="highlight python"><table><tr><td class="gutter"><pre>1<br>2<br>3</pre><td class="code"><pre>${eachLine((line) => `<span class="line">${line}</span><br>`)}</pre></table></figure>`,
      "Chroma's table": `<table class="lntable"><tr><td class="lntd"><pre><code>1\n2\n3\n</code></pre><td class="lntd"><pre><code data-lang="python">${CODE}</code></pre></table>`,
      "Chroma's spans": `<pre><code class="language-python">${eachLine((line, number) => `<span class="line"><span class="ln">${number}</span><span class="cl">${line}\n</span></span>`)}</code></pre>`,
      "Chroma's styles": `<pre><code class="language-python">${eachLine((line, number) => `<span style="display:flex"><span style="user-select:none">${number}</span><span>${line}\n</span></span>`)}</code></pre>`,
      GitHub: `<table class="highlight" data-tagsearch-lang="Python">${eachLine((line, number) => `<tr>\n<td class="blob-num" data-line-number="${number}"></td>\n<td class="blob-code">${line || "\n"}</td></tr>`, "\n")}</table>`,
      SyntaxHighlighter: `<div class="syntaxhighlighter python"><table><tr><td class="gutter">${eachLine((_, number) => `<div class="line">${number}</div>`)}<td class="code"><div class="container">${eachLine((line) => `<div class="line"><code class="plain">${line}</code></div>`, "\n")}</div></table></div>`,
      Prism: `<pre class="line-numbers language-python"><code>${CODE}<span class="line-numbers-rows"><span></span></span></code><button>Copy</button></pre>`,
      Docusaurus: `<pre class="language-python"><code>${eachLine((line) => `<span class="token-line">${line || "\n"}<br></span>`)}</code></pre>`,
      Shiki: `<div class="language-python"><button>Copy code</button><span class="lang">python</span><pre class="shiki"><code>${eachLine((line) => `<span class="line">${line}</span>`, "\n")}</code></pre></div>`,
      CodeMirror: `<div class="cm-editor"><div class="cm-gutters"><div>1</div><div>2</div></div><div class="cm-content" data-language="python">${eachLine((line) => `<div class="cm-line">${line || "<br>"}</div>`)}</div></div>`,
      "numbers beside the block": `<div class="language-python"><pre>${CODE}</pre><div class="line-numbers-wrapper">1<br>2<br>3</div></div>`,
      "lines with no pre": `<div class="code python">${eachLine((line) => `<div class="line">${line}</div>`, "\n")}</div>`,
      "an unnamed table": `<table><tr><td>1<br>2<br>3<td><pre class="python">${CODE}</pre></table>`,
      "a lone code element": `<div><code class="lang-python">${CODE}</code></div>`,
    }),
  )("from %s is one fence with its language and no line numbers", (_, html) => {
    expect(rendered(html)).toBe(`<pre><code class="language-python">${CODE}\n</code></pre>`);
  });

  it("keeps blank lines, tabs and backticks, also inside a list in a quote", () => {
    const code = "a\n\n\n\n```\n\tb  \n~~~";
    expect(rendered(`<blockquote><ol start=10><li>Run<pre>${code}</pre></ol></blockquote>`)).toContain(
      `<pre><code>${code}\n</code></pre></li>`,
    );
  });

  it("keeps numbers that are code, and takes no language from the prose", () => {
    const html =
      '<div class="lang-en"><pre><code class="line-numbers"><span class="hljs-number">1</span></code></pre></div>';
    expect(markdownOf(html)).toBe("```\n1\n```");
  });
});

describe("inline code", () => {
  it.each([
    ["<code>a`b</code> <code>`</code>", "<code>a`b</code> <code>`</code>"],
    ["<tt>*a*</tt> <kbd>Ctrl</kbd>+<samp>&lt;b></samp>", "<code>*a*</code> <code>Ctrl</code>+<code>&lt;b&gt;</code>"],
    ["<p><code><span>a</span>\n<b>b</b></code></p>", "<code>a b</code>"],
    ['<code><a href="/f">f</a>()</code>', '<a href="https://a.test/f"><code>f</code></a><code>()</code>'],
  ])("%s is %s", (html, expected) => {
    expect(rendered(html)).toBe(`<p>${expected}</p>`);
  });
});
