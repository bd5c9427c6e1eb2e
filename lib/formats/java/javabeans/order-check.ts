import type { ObjectDraft } from '../read/object-draft.js';
import type { LoggedStatement } from '../read/statement-log.js';

// The writer goes depth first: it finishes an object before it passes that on, as XMLEncoder does.
// If a file goes back and forth between objects instead, the time of each statement must be recorded.

type Drafts = ReadonlyMap<unknown, ObjectDraft>;

/** An object, and how far the check has come in its statements. */
interface LogCursor {
  readonly draft: ObjectDraft;
  statement: number;
  argument: number;
}

/** For a statement on a field, the class that is named for it, or ''. */
function fieldOf({ name, call }: LoggedStatement): string | undefined {
  if (call) return call.field === undefined ? undefined : '';
  return typeof name === 'object' ? name.fieldOf : undefined;
}

/** Follows the writer's way through the objects, to see whether it would run the statements in the file's order. */
export class OrderCheck {
  readonly reached = new Set<ObjectDraft>();
  /** Whether a getter's result was met before its holder, which may then be reached through that result alone. */
  hasMetResultEarly = false;
  readonly #drafts: Drafts;
  /** As XMLDecoder does, the call that gives an object is put off until something needs the object. */
  readonly #putOff = new Map<ObjectDraft, LoggedStatement>();
  #time = 0;
  #isInOrder = true;

  constructor(drafts: Drafts) {
    this.#drafts = drafts;
  }

  /** With `isResults`, the root's items are the document's results. When they are added makes no difference to Java. */
  visit(root: unknown, isResults = false): void {
    const first = this.#enter(root);
    const stack = first ? [first] : [];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { draft } = top;
      const statement = draft.log.statements[top.statement];
      let inner: LogCursor | undefined;
      if (!statement) {
        this.#need(draft);
        stack.pop();
      } else if (top.argument < statement.values.length) {
        // The way to a field by reflection names the object before the value.
        if (top.argument === 0 && fieldOf(statement)) this.#need(draft);
        inner = this.#enter(statement.values[top.argument++]?.value);
      } else {
        top.statement++;
        top.argument = 0;
        if (!isResults || top !== first || statement.role !== 'content') inner = this.#run(draft, statement);
      }
      if (inner) stack.push(inner);
    }
  }

  #enter(value: unknown): LogCursor | undefined {
    const draft = typeof value === 'object' ? this.#drafts.get(value) : undefined;
    if (draft) this.#need(draft);
    if (draft?.origin && !this.reached.has(draft.origin[0])) this.hasMetResultEarly = true;
    if (!draft || this.reached.has(draft)) return undefined;
    this.reached.add(draft);
    return { draft, statement: 0, argument: 0 };
  }

  /** Returns the cursor for its result, if it has one. */
  #run(draft: ObjectDraft, statement: LoggedStatement): LogCursor | undefined {
    const inner = this.#enter(statement.result?.value);
    const given = statement.role === 'creation' ? draft : inner?.draft;
    if (given && fieldOf(statement) !== '') {
      if (fieldOf(statement)) this.#need(draft);
      this.#putOff.set(given, statement);
    } else {
      if (statement.call?.class === undefined) this.#need(draft);
      this.#advance(statement);
    }
    return inner;
  }

  /** Runs the call that gives `draft`, if that has been put off, after those that give its holders. */
  #need(draft: ObjectDraft): void {
    if (this.#putOff.size === 0) return;
    const chain: LoggedStatement[] = [];
    for (let at: ObjectDraft | undefined = draft; at && this.#putOff.has(at); ) {
      const statement = this.#putOff.get(at) as LoggedStatement;
      this.#putOff.delete(at);
      chain.push(statement);
      at = statement.call?.class === undefined ? at.origin?.[0] : undefined;
    }
    for (const statement of chain.reverse()) this.#advance(statement);
  }

  #advance({ time }: LoggedStatement): void {
    this.#isInOrder &&= time > this.#time;
    this.#time = time;
  }

  /** If the file goes back and forth between objects, gives all of them times that count through the document. */
  finish(): void {
    if (this.#isInOrder) return;
    const statements = [...this.reached].flatMap(({ log }) => log.statements).sort((a, b) => a.time - b.time);
    for (const { metadata } of this.reached) metadata.passedAt = [];
    for (const [time, statement] of statements.entries()) {
      statement.time = time;
      for (const { value } of statement.values) this.#drafts.get(value)?.metadata.passedAt?.push(time);
    }
  }
}
