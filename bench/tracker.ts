// An app's classes, which use what real ones do: constructors with arguments, hooks and a delegate.
import { Registry } from '../lib/index.js';

class Money {
  readonly cents: number;
  readonly currency: string;

  constructor(cents: number, currency: string) {
    this.cents = cents;
    this.currency = currency;
    Object.freeze(this);
  }
}

/** Stands for a library's class. */
class Color {
  hex = '';
}

class Histogram {
  counts: number[] = [];

  writeXml(out) {
    out.writeString(this.counts.join());
  }
  readXml(input) {
    this.counts = input.readString().split(',').map(Number);
  }
}

class Project {
  name = '';
  tasks: Task[] = [];
  activity = new Histogram();
  openCount = 0;

  afterXmlRead() {
    this.openCount = this.tasks.filter(({ isDone }) => !isDone).length;
  }
}

class Task {
  readonly id: number;
  title: string;
  isDone = false;
  project: Project | null = null;
  blockedBy: Task[] = [];
  budget: Money | null = null;
  color: Color | null = null;

  constructor(id: number, title: string) {
    this.id = id;
    this.title = title;
  }
}

const colorOf = (hex: string): Color => Object.assign(new Color(), { hex });

/** Projects of 50 tasks each. Tasks point back at their project, and at earlier tasks. */
export function tracker(projects: number): Project[] {
  return Array.from({ length: projects }, (_, rank) => {
    const project = Object.assign(new Project(), { name: `Project ${rank}` });
    project.activity.counts = Array.from({ length: 12 }, (_, month) => (rank * month) % 17);
    for (let index = 0; index < 50; index++) {
      const id = rank * 50 + index;
      const task = Object.assign(new Task(id, `Task ${id}`), { project, isDone: id % 3 === 0 });
      task.blockedBy = project.tasks.slice(index >> 1, (index >> 1) + (id % 3));
      task.budget = new Money((id * 731) % 100_000, 'EUR');
      if (id % 4 === 0) task.color = colorOf(`#${(id % 4096).toString(16).padStart(3, '0')}`);
      project.tasks.push(task);
    }
    return project;
  });
}

export const TRACKER_CLASSES = { Money, Color, Histogram, Project, Task };

export function trackerRegistry(): Registry {
  return new Registry()
    .register(Money, { constructorFields: ['cents', 'currency'] })
    .register(Task, { constructorFields: ['id', 'title'] })
    .register(Histogram, { transient: ['counts'] })
    .register(Project, { transient: ['openCount'] })
    .delegate(Color, { toText: ({ hex }) => hex, fromText: colorOf });
}
