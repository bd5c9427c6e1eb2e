import type { Box } from './boxes.js';

/** For Graphviz. Top-level values have a heavier border. */
export function* printDot(boxes: readonly Box[]): Generator<string> {
  yield 'digraph archive {';
  yield '  rankdir=LR;';
  yield '  node [shape=box, style="rounded,filled", fillcolor="#f3f6fa", color="#44546a", fontname=Helvetica, fontsize=11];';
  yield '  edge [color="#44546a", arrowsize=0.7, fontname=Helvetica, fontsize=10];';
  for (const { id, title, rows, isRoot } of boxes) {
    const heading = `<tr><td><b>${dotText(title)}</b></td></tr>`;
    const body = rows.map((row) => `<tr><td align="left">${dotText(row)}</td></tr>`).join('');
    const table = `<table border="0" cellspacing="0" cellpadding="1">${heading}${body}</table>`;
    yield `  n${id} [label=<${table}>${isRoot ? ', penwidth=2' : ''}];`;
  }
  for (const { id, arrows } of boxes)
    for (const { label, to } of arrows) yield `  n${id} -> n${to} [label=<${dotText(label)}>];`;
  yield '}';
}

/** Even in an HTML label, Graphviz takes `\N` for the node's name; and it refuses a cell with no text. */
function dotText(text: string): string {
  return text.replace(/[&<>"[\]]/g, (mark) => `&#${mark.charCodeAt(0)};`).replaceAll('\\', '\\\\') || ' ';
}

export function* printMermaid(boxes: readonly Box[]): Generator<string> {
  yield 'flowchart LR';
  for (const { id, title, rows } of boxes)
    yield `  n${id}["${[`<b>${mermaidText(title)}</b>`, ...rows.map(mermaidText)].join('<br>')}"]`;
  for (const { id, arrows } of boxes)
    for (const { label, to } of arrows) yield `  n${id} -->|"${mermaidText(label)}"| n${to}`;
  for (const { id, isRoot } of boxes) if (isRoot) yield `  style n${id} stroke-width:3px`;
}

/** Labels pass through Markdown, HTML and icons, so all but the plainest characters become entities. */
function mermaidText(text: string): string {
  // `$$`, `\n` and `:fa-` are acted on even as entities, so an invisible word joiner parts them.
  const parted = text.replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, '$&\u2060');
  return parted.replace(/[^\p{L}\p{N} ,]/gu, (mark) => `#${mark.codePointAt(0)};`).trim() || '#32;';
}
