import { describe, expect, it } from "vitest";
import { markdownOf } from "../write/fixtures/convert.ts";

const MATHML = "<msub><mi>x</mi><mn>1</mn></msub>";
const ANNOTATED = `<math><semantics>${MATHML}<annotation encoding="application/x-tex">x_1</annotation></semantics></math>`;
const KATEX = `<span class="katex"><span class="katex-mathml">${ANNOTATED}</span><span class="katex-html">x1</span></span>`;

describe("a formula", () => {
  it.each(
    Object.entries({
      KaTeX: KATEX,
      "MathJax 2": `<span class="MathJax_Preview">x1</span><span class="MathJax">x1</span><script type="math/tex">x_1</script>`,
      "MathJax 3": `<mjx-container><mjx-math>x1</mjx-math><mjx-assistive-mml><math>${MATHML}</math></mjx-assistive-mml></mjx-container>`,
      "annotated MathML": ANNOTATED,
      "bare MathML": `<math>${MATHML}</math>`,
      Wikipedia: `<span class="mwe-math-element"><math alttext="{\\displaystyle x_1}"><mi>x</mi></math><img src="x.svg" alt="x_1"></span>`,
      Sphinx: '<span class="math notranslate">\\(x_1\\)</span>',
      "an image": '<img class="latex" src="x.png" alt="x_1">',
      "text that awaits a script": "\\(x_1\\)",
    }),
  )("from %s appears once, as TeX", (_, html) => {
    expect(markdownOf(`<p>Let ${html} be</p>`)).toBe("Let $x_1$ be");
  });

  it.each([
    `<span class="katex-display">${KATEX}</span>`,
    '<div class="MathJax_Display">x1</div><script type="math/tex; mode=display">x_1 % note\n</script>',
    `<math display="block">${MATHML}</math>`,
    '<div class="math">\\[x_1\\]</div>',
  ])("that is displayed stands alone: %s", (html) => {
    expect(markdownOf(`Let ${html} be`)).toBe("Let\n\n$$\nx_1\n$$\n\nbe");
  });

  it("is not seen in prices or in a regular expression", () => {
    expect(markdownOf("From $5 to $$10$$, or \\(a\\)")).toBe("From $5 to $$10$$, or \\\\(a\\\\)");
  });

  it("cannot carry HTML", () => {
    expect(markdownOf('<p><script type="math/tex"><img src=x></script>')).toBe("$< img src=x>$");
  });
});
