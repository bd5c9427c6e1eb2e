import { isObject } from '../../../classes/containers.js';
import { badStructure, quote, XmlArchiveError } from '../../../errors/error.js';
import { following, type Tree } from '../../../xml/tree.js';
import { type JavaOptions, nameOfKey } from '../model/java-object.js';
import { isUnnamed } from '../model/type-table.js';
import { GraphBuilder } from '../read/graph-builder.js';
import { settleOverwritten } from '../read/overwritten-calls.js';
import type { Typed } from '../read/statement-log.js';
import { runCall, runSetter } from '../read/statement-runner.js';
import { BeanElement, IDLE_CALL, OWNER } from './bean-element.js';
import type { BeansDocument } from './beans-in-host.js';
import { ElementEvaluator, type IdScope, LEFT_OUT } from './element-evaluator.js';
import { OpenElement } from './open-element.js';
import { OrderCheck } from './order-check.js';
import { plainLiteral, plainlySetProperty, plainReference } from './simple-setters.js';

/** Goes through documents in the order in which XMLDecoder evaluates their elements. */
export class BeansReader implements IdScope {
  readonly #builder: GraphBuilder;
  readonly #evaluator: ElementEvaluator;
  /** The open elements by ID. An `idref` looks here first, and then among the IDs of closed elements. */
  readonly #open = new Map<string, OpenElement | undefined>();
  readonly #bound = new Map<string, Typed>();
  #document: BeansDocument | undefined;
  #references: Map<string, unknown> | undefined;
  /** The element of the object that is being changed, and the node that changes it. */
  #holder: OpenElement | undefined;
  #node: unknown;
  /** False while each statement stands in the element that made or got its object, as the writer would put it. */
  #mayBeOutOfOrder = false;

  constructor(options: JavaOptions & { readonly owner?: object | undefined }) {
    this.#builder = new GraphBuilder(options, false, (step) => ({
      owner: this.#holder?.path,
      step,
      position: this.#document?.tree.position(this.#node),
    }));
    this.#evaluator = new ElementEvaluator(this.#builder, this);
    if (options.owner) this.#evaluator.owner.resolve = () => options.owner;
  }

  /** The results of all `documents`. Each has IDs of its own. */
  read(documents: readonly BeansDocument[]): unknown[] {
    this.#builder.reporter.run(() => {
      for (const document of documents) this.#readDocument(document);
      this.#settleOwner();
      this.#recordOrder();
      this.#evaluator.factory.finish();
    });
    return this.#evaluator.results.target as unknown[];
  }

  #readDocument(document: BeansDocument): void {
    const { tree, root, elements } = document;
    this.#document = document;
    this.#references = undefined;
    this.#bound.clear();
    // The root stands for the decoder, whether or not it is a <java>.
    const outer = new OpenElement(new BeanElement(tree, root), undefined);
    outer.state = 'evaluated';
    outer.result = { value: this.#evaluator.results.target };
    for (const node of elements) this.#readElement(node, outer);
  }

  #readElement(top: unknown, outer: OpenElement): void {
    const { tree } = outer.element;
    for (let frame = this.#start(outer.childAt(top)); frame !== outer; ) {
      if (frame.next === undefined) {
        this.#end(frame);
        frame = frame.owner as OpenElement;
      } else {
        const node = frame.next;
        frame.next = tree.nextSibling(node);
        if (this.#setsPlainly(frame, node)) continue;
        const inner = frame.childAt(node);
        const child = inner.element;
        frame.isActedOn ||= child.needsTarget;
        if (frame.state === 'gathering' && isLastArgumentGiven(frame, child)) this.#evaluate(frame, true);
        // After a failure, an argument may still define what others refer to; a statement has nothing to act on.
        if (frame.state !== 'failed' || child.isArgument) frame = this.#start(inner);
      }
    }
  }

  /** Carries out a plain setter without frames. Gives false, having set nothing, for any other element. */
  #setsPlainly(parent: OpenElement, node: unknown): boolean {
    const { tree } = parent.element;
    let name: string | undefined;
    let value: Typed | undefined;
    try {
      name = plainlySetProperty(tree, node);
      value = name === undefined ? undefined : this.#plainValue(tree, tree.firstChild(node));
    } catch {
      // It will fail again in a frame of its own, which gives the error its place.
    }
    if (name === undefined || !value) return false;
    parent.isActedOn = true;
    this.#evaluate(parent);
    const target = parent.result;
    if (!target || !isObject(target.value) || target.value === this.#evaluator.results.target) return false;
    this.#holder = parent;
    this.#node = node;
    try {
      runSetter(this.#builder, target, { name }, value);
    } catch (thrown) {
      this.#fail(parent.childAt(node), thrown);
    }
    return true;
  }

  #plainValue(tree: Tree<unknown>, node: unknown): Typed | undefined {
    const id = plainReference(tree, node);
    if (id === undefined) return plainLiteral(tree, node);
    const frame = this.#open.get(id);
    if (frame?.result) this.#timePutOffCalls(frame);
    return frame ? frame.result : this.#bound.get(id);
  }

  #start(frame: OpenElement): OpenElement {
    const { element } = frame;
    if (element.id !== undefined) {
      frame.hidden = this.#open.get(element.id);
      this.#open.set(element.id, frame);
    }
    try {
      element.assertWellMade();
    } catch (thrown) {
      this.#fail(frame, thrown);
    }
    if (element.takesNoArguments) this.#evaluate(frame);
    return frame;
  }

  /** With `isEarly`, we need the result before XMLDecoder does, as the parent for hooks and for paths. */
  #evaluate(frame: OpenElement, isEarly = false): void {
    if (!isEarly) this.#timePutOffCalls(frame);
    if (frame.state !== 'gathering') return;
    const { time } = this.#builder;
    frame.state = 'evaluated';
    this.#holder = frame.element.needsTarget ? frame.owner : frame;
    this.#node = frame.element.node;
    try {
      frame.result = this.#evaluator.evaluate(frame);
      frame.isPutOff = isEarly;
      frame.statement = this.#builder.time > time ? this.#builder.lastStatement : undefined;
      if (isEarly && frame.statement) frame.statement.isPutOff = true;
      this.#mayBeOutOfOrder ||= leavesItsObject(frame);
    } catch (thrown) {
      this.#fail(frame, thrown);
    }
  }

  /**
   * XMLDecoder puts a call off until its result is needed, which for `frame` is now. If we have run that call early,
   * or the calls that give its target, they get the present time.
   */
  #timePutOffCalls(frame: OpenElement): void {
    if (!frame.isPutOff && !(frame.state === 'gathering' && frame.owner?.isPutOff)) return;
    const chain = [frame];
    for (let at = frame; at.element.needsTarget && at.owner?.isPutOff; at = at.owner) chain.push(at.owner);
    for (const open of chain.reverse()) {
      const statement = open.isPutOff ? (open.statement ?? open.result?.via) : undefined;
      if (statement?.isPutOff) Object.assign(statement, { time: ++this.#builder.time, isPutOff: false });
      open.isPutOff = false;
    }
  }

  #end(frame: OpenElement): void {
    this.#evaluate(frame);
    const { element, result } = frame;
    const { id, isArgument } = element;
    const parent = frame.owner as OpenElement;
    if (id !== undefined) this.#open.set(id, frame.hidden);
    this.#holder = frame;
    this.#node = element.node;
    try {
      if (result && frame.isDefinition) this.#evaluator.factory.complete(result);
      // An ID leads to the object itself, and not through the getter again.
      if (result && id !== undefined)
        this.#bound.set(id, result.via ? { ...result, via: undefined } : result);
      if (isArgument && frame.state !== 'failed') this.#give(frame, parent);
    } catch (thrown) {
      this.#fail(frame, thrown);
    }
    if (frame.state !== 'failed' || parent.state !== 'gathering' || !isArgument) return;
    // A call that lacks an argument is a different call: a setter would become a getter. So it fails too.
    if (parent.element.tag === 'array') parent.take(LEFT_OUT);
    else parent.state = 'failed';
  }

  #give({ result, element }: OpenElement, parent: OpenElement): void {
    if (!result) throw badStructure(`<${element.tag}> has no value to give`, 'Make it a <void>.');
    if (parent.state === 'gathering') parent.take(result);
    else if (!parent.owner || parent.element.tag === 'java')
      this.#builder.add(this.#evaluator.results, result);
    else if (parent.state === 'evaluated') {
      const problem = `an argument comes after its <${parent.element.tag}> has been evaluated`;
      throw badStructure(problem, 'Put arguments first. In an array with a `length`, use <void index>.');
    }
  }

  #fail(frame: OpenElement, thrown: unknown): void {
    frame.state = 'failed';
    frame.result = undefined;
    this.#builder.reporter.reportAt(thrown, frame, undefined, frame.element.position);
  }

  referenceTo(id: string | undefined): BeanElement | undefined {
    if (id === undefined) return undefined;
    const document = this.#document as BeansDocument;
    this.#references ??= findReferences(document);
    return this.#references.has(id) ? new BeanElement(document.tree, this.#references.get(id)) : undefined;
  }

  lookUp(id: string): Typed {
    const frame = this.#open.get(id);
    if (frame) this.#evaluate(frame);
    const value = frame?.result ?? this.#bound.get(id);
    if (value) return value;
    throw new XmlArchiveError('DANGLING_REFERENCE', `no value has the ID ${quote(id)} yet`, {
      remedy: 'Correct the `idref`, or move it below its definition.',
    });
  }

  #recordOrder(): void {
    const { results, owner, standalone } = this.#evaluator;
    if (this.#mayBeOutOfOrder) for (const { log } of this.#builder.drafts.values()) log.checkTimes();
    settleOverwritten(this.#builder);
    if (!this.#mayBeOutOfOrder) return;
    const check = new OrderCheck(this.#builder.drafts);
    check.visit(owner.target);
    check.visit(results.target, true);
    // An object that nothing holds must still be written if its getters gave results that something does hold.
    const kept = new Set(results.calls?.flatMap((call) => call.arguments));
    for (const made of standalone) {
      const draft = this.#builder.drafts.get(made.value);
      if (!draft || kept.has(made.value) || (check.reached.has(draft) && !check.hasMetResultEarly)) continue;
      runCall(this.#builder, { value: results.target }, { ...IDLE_CALL, values: [made] }, 'unused');
      check.visit(made.value);
    }
    check.finish();
  }

  /** Keeps the statements on the owner in the array of results, and sets the properties on the option `owner`. */
  #settleOwner(): void {
    const { target, calls, resolve, properties } = this.#evaluator.owner;
    const replacement = resolve?.();
    if (properties.size === 0 && !calls) return;
    this.#builder.assign(this.#evaluator.results, OWNER, target);
    if (!isObject(replacement)) return;
    const { instances, registry } = this.#builder;
    const plan = registry.planOf(replacement);
    instances.reuse(replacement);
    for (const [key, { type }] of properties) {
      const name = nameOfKey(key) as string;
      if (isUnnamed(type) || plan.transient.has(name)) continue;
      instances.assignOrKeep(replacement, plan.sections[0] && plan, name, Reflect.get(target, key));
    }
  }
}

/** Whether an evaluated element comes back to an earlier object, or is a static call that no argument needs. */
function leavesItsObject({ element, result, statement }: OpenElement): boolean {
  if (element.className !== undefined) return !element.isArgument && element.tag !== 'java';
  if (element.idref !== undefined) return element.tree.firstChild(element.node) !== undefined;
  return element.needsTarget && result !== undefined && statement === undefined;
}

/** For each ID that is referred to, the first reference with statements in it, or else any. */
function findReferences({ tree, root }: BeansDocument): Map<string, unknown> {
  const references = new Map<string, unknown>();
  for (let node = root; node !== undefined; node = following(tree, node, root)) {
    const id = tree.attribute(node, 'idref');
    if (id === undefined) continue;
    const earlier = references.get(id);
    if (earlier === undefined || tree.firstChild(earlier) === undefined) references.set(id, node);
  }
  return references;
}

/** Whether `parent` can be evaluated on reaching `child`. It must be, for a statement that acts on it. */
function isLastArgumentGiven(parent: OpenElement, child: BeanElement): boolean {
  if (parent.isActedOn) return true;
  if (child.isArgument || parent.element.holdsText) return false;
  // XMLDecoder puts off a call until its result is needed, so a statement on another object goes first.
  if (parent.element.needsTarget || ((child.idref ?? child.id) !== undefined && parent.values.length > 0))
    return false;
  parent.argumentCount ??= parent.element.children.filter(({ isArgument }) => isArgument).length;
  return parent.values.length === parent.argumentCount;
}
