import type { CDPSession } from "playwright-core";

const MOST_ROOTS = 500;

interface TreeNode {
  backendNodeId: number;
  shadowRootType?: string;
  children?: TreeNode[];
  shadowRoots?: TreeNode[];
}

/**
 * Notes on their hosts the closed shadow roots that came with the markup, which no script can reach. Says whether there
 * was any that was not known.
 */
export async function exposeClosedRoots(cdp: CDPSession): Promise<boolean> {
  const { objectId } = (await cdp.send("Runtime.evaluate", { expression: "document" })).result;
  // The markup is many times smaller than the tree.
  const { outerHTML } = await cdp.send("DOM.getOuterHTML", { objectId, includeShadowDOM: true });
  if (!outerHTML.includes('shadowrootmode="closed"')) return false;

  const { node } = await cdp.send("DOM.describeNode", { objectId, depth: -1, pierce: true });
  const roots: TreeNode[] = [];
  const nodes: TreeNode[] = [node];
  for (let next = nodes.pop(); next && roots.length < MOST_ROOTS; next = nodes.pop()) {
    if (next.shadowRootType === "closed") roots.push(next);
    for (const child of [...(next.children ?? []), ...(next.shadowRoots ?? [])]) nodes.push(child);
  }
  const exposed = roots.map(async ({ backendNodeId }) => {
    const { object } = await cdp.send("DOM.resolveNode", { backendNodeId });
    const functionDeclaration = `function () {
      return !this.host["longline.root"] && Reflect.defineProperty(this.host, "longline.root", { value: this });
    }`;
    return (await cdp.send("Runtime.callFunctionOn", { objectId: object.objectId, functionDeclaration })).result.value;
  });
  return (await Promise.all(exposed)).includes(true);
}
