import { Registry } from 'domarchive';

export interface Point {
  x: number;
  y: number;
}

/** Shared by shapes, so that one change of colour reaches them all. */
export class Style {
  name = '';
  fill = '#ffffff';
}

export abstract class Shape {
  label = '';
  x = 0;
  y = 0;
  style = new Style();
  links: Link[] = [];

  /** How far out `dx`, `dy` is from the centre: 1 on the outline. */
  abstract reach(dx: number, dy: number): number;

  get width(): number {
    return Math.max(120, this.label.length * 8 + 44);
  }

  get height(): number {
    return 52;
  }

  /** Where a line towards `target` leaves this shape. */
  exitTowards(target: Point): Point {
    const [dx, dy] = [target.x - this.x, target.y - this.y];
    const reach = this.reach(dx, dy) || 1;
    return { x: Math.round(this.x + dx / reach), y: Math.round(this.y + dy / reach) };
  }

  linkTo(to: Shape): void {
    this.links.push(Object.assign(new Link(), { from: this, to }));
  }
}

export class Box extends Shape {
  reach(dx: number, dy: number): number {
    return 2 * Math.max(Math.abs(dx) / this.width, Math.abs(dy) / this.height);
  }
}

export class Oval extends Shape {
  reach(dx: number, dy: number): number {
    return 2 * Math.hypot(dx / this.width, dy / this.height);
  }
}

export class Link {
  declare from: Shape;
  declare to: Shape;
}

export class Diagram {
  shapes: Shape[] = [];
  styles: Style[] = [];

  add(shape: Shape, properties: Partial<Shape>): Shape {
    this.shapes.push(Object.assign(shape, properties));
    return shape;
  }

  remove(shape: Shape): void {
    this.shapes = this.shapes.filter((other) => other !== shape);
    for (const other of this.shapes) other.links = other.links.filter(({ to }) => to !== shape);
  }
}

// Each has a name of its own, since a minifier changes those of classes.
export const registry = new Registry()
  .register(Diagram, { name: 'Diagram' })
  .register(Style, { name: 'Style' })
  .register(Box, { name: 'Box' })
  .register(Oval, { name: 'Oval' })
  .register(Link, { name: 'Link' });

export function sampleDiagram(): Diagram {
  const diagram = new Diagram();
  const style = (name: string, fill: string): Style => Object.assign(new Style(), { name, fill });
  const [event, step, fault] = [
    style('Event', '#d3f0df'),
    style('Step', '#dbe7fd'),
    style('Fault', '#fde3d3'),
  ];
  diagram.styles = [event, step, fault];

  const order = diagram.add(new Oval(), { label: 'Order placed', x: 120, y: 80, style: event });
  const charge = diagram.add(new Box(), { label: 'Charge card', x: 340, y: 150, style: step });
  const remind = diagram.add(new Box(), { label: 'Send reminder', x: 130, y: 270, style: fault });
  const pack = diagram.add(new Box(), { label: 'Pack parcel', x: 510, y: 280, style: step });
  const shipped = diagram.add(new Oval(), { label: 'Shipped', x: 340, y: 410, style: event });
  order.linkTo(charge);
  charge.linkTo(pack);
  charge.linkTo(remind);
  remind.linkTo(order);
  pack.linkTo(shipped);
  return diagram;
}
