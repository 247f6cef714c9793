// Replaces a form's contents round the control in use, which never leaves the page. A new one would
// forget the half-typed date, the letters typed into a list so far, and that the list was open.
export function replaceContents(form, html, isNewer) {
  const { content } = Object.assign(document.createElement("template"), { innerHTML: html });
  const inUse = document.activeElement;
  const twin = inUse.id && form.contains(inUse) && content.getElementById(inUse.id);
  const [kept, fresh] = twin ? [lineage(inUse, form), lineage(twin, content)] : [];
  if (!twin || shapeOf(kept) !== shapeOf(fresh) || !(isNewer(inUse.name) || inUse.value.trim() === twin.value)) {
    form.replaceChildren(content);
    return;
  }
  inUse.ariaLabel = twin.ariaLabel;
  kept.forEach((node, depth) => {
    const siblings = [...fresh[depth].parentNode.childNodes];
    const place = siblings.indexOf(fresh[depth]);
    [...node.parentNode.childNodes].forEach((old) => old === node || old.remove());
    node.before(...siblings.slice(0, place));
    node.after(...siblings.slice(place + 1));
  });
}

// The node, then its ancestors below `root`.
function lineage(node, root) {
  return node === root ? [] : [node, ...lineage(node.parentNode, root)];
}

function shapeOf(nodes) {
  const [control] = nodes;
  const options = [...(control.options ?? [])].map((option) => [option.value, option.text]);
  return JSON.stringify([nodes.map((node) => node.tagName), control.type, control.readOnly, options]);
}
