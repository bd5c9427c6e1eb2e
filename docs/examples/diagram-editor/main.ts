import { serializeDocument } from 'domarchive';
import { fromFile, toFile, toPng } from './file.js';
import { Box, Oval, type Point, type Shape, sampleDiagram } from './model.js';
import { draw, SIZE } from './picture.js';

const byId = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;
const canvas = byId<HTMLDivElement>('canvas');
const styleList = byId<HTMLSelectElement>('style');

let diagram = sampleDiagram();
let selected: Shape | undefined = diagram.shapes[1];
/** During a drag, the way from the pointer to the centre of the shape. */
let grip: Point | undefined;
let isLinking = false;

function render(status = 'Drag a shape to move it. A saved file is a picture, and opens here again.'): void {
  canvas.replaceChildren(draw(diagram));
  byId<HTMLFieldSetElement>('inspector').disabled = !selected;
  byId('label').value = selected?.label ?? '';
  styleList.replaceChildren(...diagram.styles.map(({ name }) => new Option(name)));
  if (selected) {
    canvas.querySelector(`[data-shape="${diagram.shapes.indexOf(selected)}"]`)?.classList.add('selected');
    styleList.selectedIndex = diagram.styles.indexOf(selected.style);
    byId('fill').value = selected.style.fill;
  }
  byId('status').textContent = isLinking ? 'Click the shape to link to.' : status;
  byId('source').textContent = serializeDocument(toFile(diagram).querySelector('metadata') as Node, {
    indent: 1,
  });
}

/** Runs `change` on the selected shape at each such event. */
function onSelected(id: string, type: string, change: (shape: Shape) => unknown): void {
  byId(id).addEventListener(type, () => {
    if (selected) change(selected);
    render();
  });
}

onSelected('label', 'input', (shape) => Object.assign(shape, { label: byId('label').value }));
onSelected('style', 'change', (shape) =>
  Object.assign(shape, { style: diagram.styles[styleList.selectedIndex] }),
);
onSelected('fill', 'input', ({ style }) => Object.assign(style, { fill: byId('fill').value }));
onSelected('link', 'click', () => {
  isLinking = true;
});
onSelected('delete', 'click', (shape) => {
  diagram.remove(shape);
  selected = undefined;
});

for (const [id, Kind] of Object.entries({ box: Box, oval: Oval })) {
  byId(id).addEventListener('click', () => {
    const [style = new Kind().style] = diagram.styles;
    selected = diagram.add(new Kind(), { label: `New ${id}`, x: SIZE.width - 110, y: 50, style });
    render();
  });
}

canvas.addEventListener('pointerdown', (event) => {
  const index = (event.target as Element).closest('[data-shape]')?.getAttribute('data-shape');
  const shape = index ? diagram.shapes[Number(index)] : undefined;
  if (isLinking && shape && shape !== selected) selected?.linkTo(shape);
  isLinking = false;
  selected = shape;
  grip = shape && { x: shape.x - event.clientX, y: shape.y - event.clientY };
  canvas.setPointerCapture(event.pointerId);
  render();
});

canvas.addEventListener('pointermove', (event) => {
  if (!grip || !selected) return;
  const within = (value: number, most: number): number => Math.round(Math.min(Math.max(value, 0), most));
  selected.x = within(event.clientX + grip.x, SIZE.width);
  selected.y = within(event.clientY + grip.y, SIZE.height);
  render();
});

canvas.addEventListener('lostpointercapture', () => {
  grip = undefined;
});

function download(name: string, file: Blob): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

byId('save').addEventListener('click', () => {
  const text = new XMLSerializer().serializeToString(toFile(diagram));
  download('diagram.svg', new Blob([text], { type: 'image/svg+xml' }));
});

byId('save-png').addEventListener('click', async () => download('diagram.png', await toPng(diagram)));

byId('open').addEventListener('click', () => byId('file').click());

byId('file').addEventListener('change', async () => {
  const file = byId('file').files?.[0];
  if (!file) return;
  try {
    diagram = fromFile(await file.arrayBuffer());
    selected = undefined;
    render(`Opened ${file.name}.`);
  } catch (error) {
    byId('status').textContent = (error as Error).message;
  }
  byId('file').value = '';
});

render();
