import { createRequire } from "node:module";
import { LonglineError, messageOf } from "@longline/core/light";
import { type AnyNode, Document } from "domhandler";
import { XpathNode } from "./xpath-node.ts";

const MAX_XPATH_LENGTH = 2_000;

// The library finds an unknown name only if a page leads it there, so names are checked against XPath 1.0's.
const BEFORE_BRACKET = new Set(
  `and boolean ceiling comment concat contains count div false floor id lang last local-name mod name namespace-uri
  node normalize-space not number or position processing-instruction round starts-with string string-length substring
  substring-after substring-before sum text translate true`.split(/\s+/),
);
const AXIS =
  /^(?:(?:ancestor|descendant)(?:-or-self)?|(?:following|preceding)(?:-sibling)?|attribute|child|parent|self)$/;

interface NodeSet {
  nodes: XpathNode[];
  size: number;
  tree: unknown;
  seen?: Set<XpathNode>;
  add(node: XpathNode): void;
}

interface Library {
  XNodeSet: { new (): NodeSet; prototype: NodeSet };
  parse(expression: string): { evaluate(options: { node: XpathNode; isHtml: true }): { stringValue(): string } };
}

/** What an expression selects: nodes, and pieces of text that stand at a node, such as its attributes' values. */
export interface Selection {
  nodes: Set<AnyNode>;
  values: Map<AnyNode, string[]>;
}

let loaded: Library | undefined;

/** Required, not imported: few requests need it, and its types would declare a browser's globals everywhere. */
function library(): Library {
  if (loaded) return loaded;
  loaded = createRequire(import.meta.url)("xpath") as Library;
  // The library's own `add` searches the whole set for each node, which is quadratic.
  loaded.XNodeSet.prototype.add = function add(node) {
    this.seen ??= new Set(this.nodes);
    if (this.seen.has(node)) return;
    this.seen.add(node);
    this.size = this.nodes.push(node);
    this.tree = null;
  };
  return loaded;
}

const evaluate = (expression: string, root: Document) =>
  library()
    .parse(expression)
    .evaluate({ node: new XpathNode(root, null), isHtml: true });

/** Gives the reason why an XPath 1.0 expression is invalid, or null. */
export function checkXpath(expression: string): string | null {
  if (!expression.trim()) return "It is empty";
  if (expression.length > MAX_XPATH_LENGTH) return `It is longer than ${MAX_XPATH_LENGTH} characters`;
  const code = expression.replace(/"[^"]*"|'[^']*'/g, '""');
  for (const [, name = "", after] of code.matchAll(/([a-z_][\w.-]*)\s*(\(|::|:)?/gi)) {
    if (after === "(" && !BEFORE_BRACKET.has(name)) return `XPath 1.0 has no function ${name}()`;
    if (after === "::" && !AXIS.test(name)) return `There is no axis ${name}::`;
    if (after === ":") return `HTML has no namespaces; write *[name()="${name}:…"]`;
  }
  if (code.includes("$")) return "It uses a variable";
  try {
    evaluate(expression, new Document([]));
    return null;
  } catch (error) {
    return `It is not XPath 1.0 (${messageOf(error)})`;
  }
}

/** Throws `invalid_request` for a bad expression. */
export function matchXpath(root: Document, expression: string): Selection {
  const invalid = (reason: string) =>
    new LonglineError("invalid_request", `The xpath "${expression}" is invalid. ${reason}.`);
  const reason = checkXpath(expression);
  if (reason) throw invalid(reason);
  try {
    return selectionOf(evaluate(expression, root), root);
  } catch (error) {
    throw error instanceof LonglineError ? error : invalid(messageOf(error));
  }
}

function selectionOf(result: { stringValue(): string }, root: Document): Selection {
  const selection: Selection = { nodes: new Set(), values: new Map() };
  if (!(result instanceof library().XNodeSet)) {
    if (result.stringValue()) selection.values.set(root, [result.stringValue()]);
    return selection;
  }
  for (const { source, isAttribute, value } of result.nodes.toSorted((a, b) => a.order - b.order)) {
    if (!isAttribute) selection.nodes.add(source);
    else if (!selection.values.get(source)?.push(value ?? "")) selection.values.set(source, [value ?? ""]);
  }
  return selection;
}
