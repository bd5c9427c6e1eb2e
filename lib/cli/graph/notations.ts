import type { Box } from './boxes.js';

/** For Graphviz. Top-level values have a heavier border. */
export function printDot(boxes: readonly Box[]): string {
  const nodes = boxes.map(({ id, title, rows, isRoot }) => {
    const heading = `<tr><td><b>${dotText(title)}</b></td></tr>`;
    const body = rows.map((row) => `<tr><td align="left">${dotText(row)}</td></tr>`).join('');
    const table = `<table border="0" cellspacing="0" cellpadding="1">${heading}${body}</table>`;
    return `n${id} [label=<${table}>${isRoot ? ', penwidth=2' : ''}];`;
  });
  const edges = boxes.flatMap(({ id, arrows }) =>
    arrows.map(({ label, to }) => `n${id} -> n${to} [label=<${dotText(label)}>];`),
  );
  const style = [
    'rankdir=LR;',
    'node [shape=box, style="rounded,filled", fillcolor="#f3f6fa", color="#44546a", fontname=Helvetica, fontsize=11];',
    'edge [color="#44546a", arrowsize=0.7, fontname=Helvetica, fontsize=10];',
  ];
  return `digraph archive {\n${indented([...style, ...nodes, ...edges])}}\n`;
}

/** Even in an HTML label, Graphviz takes `\N` for the node's name; and it refuses a cell with no text. */
function dotText(text: string): string {
  return text.replace(/[&<>"[\]]/g, (mark) => `&#${mark.charCodeAt(0)};`).replaceAll('\\', '\\\\') || ' ';
}

export function printMermaid(boxes: readonly Box[]): string {
  const nodes = boxes.map(({ id, title, rows }) => {
    const lines = [`<b>${mermaidText(title)}</b>`, ...rows.map(mermaidText)];
    return `n${id}["${lines.join('<br>')}"]`;
  });
  const edges = boxes.flatMap(({ id, arrows }) =>
    arrows.map(({ label, to }) => `n${id} -->|"${mermaidText(label)}"| n${to}`),
  );
  const roots = boxes.filter(({ isRoot }) => isRoot).map(({ id }) => `style n${id} stroke-width:3px`);
  return `flowchart LR\n${indented([...nodes, ...edges, ...roots])}`;
}

/** Labels pass through Markdown, HTML and icons, so all but the plainest characters become entities. */
function mermaidText(text: string): string {
  // `$$`, `\n` and `:fa-` are acted on even as entities, so an invisible word joiner parts them.
  const parted = text.replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, '$&\u2060');
  return parted.replace(/[^\p{L}\p{N} ,]/gu, (mark) => `#${mark.codePointAt(0)};`).trim() || '#32;';
}

function indented(lines: readonly string[]): string {
  return lines.map((line) => `  ${line}\n`).join('');
}
