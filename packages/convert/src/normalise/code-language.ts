import type { Element } from "domhandler";
import { classOf, parentOf, setOf } from "./nodes.ts";

const DECLARED =
  /(?:^|[\s_-])(?:lang(?:uage)?[-:]|highlight-(?:source|text)-|brush:\s*|src src-|sourceCode (?!numberSource))([\w+#-]+)/;
const SPHINX = /(?:^|\s)highlight-([\w+#-]+)/;
const HIGHLIGHTER = /highlight|hljs|code|prettyprint|syntax|chroma/i;
const NO_LANGUAGE = setOf("none default auto plain plaintext nohighlight undefined null unknown notranslate");
/** On a wrapper, `lang-en` names the language of the prose. */
const HUMAN_LANGUAGE = /^(?:ar|de|en|es|fr|it|ja|ko|nl|pt|ru|zh|switcher|selector)(?:[-_]\w+)?$/;
/** Needed only where a bare word might be any class. */
const WELL_KNOWN = setOf(
  "bash c c# c++ clojure cmake console cpp cs csharp css dart diff dockerfile elixir erlang fortran go golang " +
    "graphql groovy haskell hcl html http ini java javascript js json jsx julia kotlin latex lisp lua makefile " +
    "markdown matlab nginx objectivec ocaml perl php powershell py python r rb ruby rust scala scheme scss sh shell " +
    "sql swift toml ts tsx typescript vb xml yaml yml zig zsh",
);
const WRAPPERS = setOf("div figure section td tr tbody table pre span");
const MOST_WRAPPERS = 4;

/** The language of a code block, which highlighters name on the code, on the block or on something around it. */
export function languageOf(block: Element, code: Element | undefined): string | undefined {
  let language = (code && namedOn(code, true)) ?? namedOn(block, true);
  let wrapper = parentOf(block);
  for (let level = 0; !language && wrapper && WRAPPERS.has(wrapper.name) && level < MOST_WRAPPERS; level++) {
    language = namedOn(wrapper, false);
    wrapper = parentOf(wrapper);
  }
  return language && !NO_LANGUAGE.has(language) ? language : undefined;
}

function namedOn(element: Element, isOwn: boolean): string | undefined {
  const { attribs } = element;
  const classes = classOf(element);
  const declared =
    attribs["data-lang"] ||
    attribs["data-language"] ||
    attribs["data-code-language"] ||
    attribs["data-enlighter-language"] ||
    attribs["data-tagsearch-lang"] ||
    attribs.language ||
    (isOwn && attribs.lang) ||
    DECLARED.exec(classes)?.[1];
  const name = declared ? /^[\w+#-]+/.exec(declared.trim().toLowerCase())?.[0] : undefined;
  if (name && !HUMAN_LANGUAGE.test(name)) return name;

  const highlighted = SPHINX.exec(classes)?.[1]?.toLowerCase();
  if (highlighted && (classes.includes("notranslate") || WELL_KNOWN.has(highlighted))) return highlighted;
  if (!isOwn && !HIGHLIGHTER.test(classes)) return undefined;
  return classes
    .toLowerCase()
    .split(/\s+/)
    .find((word) => WELL_KNOWN.has(word));
}
