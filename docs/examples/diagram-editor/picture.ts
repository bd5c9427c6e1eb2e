import { type Diagram, type Link, Oval, type Shape } from './model.js';

export const SVG = 'http://www.w3.org/2000/svg';
export const SIZE = { width: 640, height: 480 };
const INK = '#334155';

function element(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: Array<Node | string>
): SVGElement {
  const created = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, `${value}`);
  created.append(...children);
  return created;
}

function drawShape(shape: Shape, index: number): SVGElement {
  const { x, y, width, height } = shape;
  const paint = { fill: shape.style.fill, stroke: INK, 'stroke-width': 1.5 };
  const outline =
    shape instanceof Oval
      ? element('ellipse', { cx: x, cy: y, rx: width / 2, ry: height / 2, ...paint })
      : element('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: 6, ...paint });
  const label = element('text', { x, y: y + 5, 'text-anchor': 'middle', fill: '#0f172a' }, shape.label);
  return element('g', { 'data-shape': index }, outline, label);
}

function drawLink({ from, to }: Link): SVGElement {
  const [start, end] = [from.exitTowards(to), to.exitTowards(from)];
  const ends = { x1: start.x, y1: start.y, x2: end.x, y2: end.y };
  return element('line', { ...ends, stroke: INK, 'stroke-width': 1.5, 'marker-end': 'url(#arrow)' });
}

/** Plain SVG, which any viewer shows. */
export function draw({ shapes }: Diagram): SVGElement {
  const arrow = { id: 'arrow', markerWidth: 8, markerHeight: 8, refX: 8, refY: 4, orient: 'auto' };
  return element(
    'svg',
    { ...SIZE, viewBox: `0 0 ${SIZE.width} ${SIZE.height}`, 'font-family': 'sans-serif', 'font-size': 14 },
    element('defs', {}, element('marker', arrow, element('path', { d: 'M0 0L8 4L0 8z', fill: INK }))),
    ...shapes.flatMap(({ links }) => links).map(drawLink),
    ...shapes.map(drawShape),
  );
}
