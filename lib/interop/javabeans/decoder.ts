import { Failures } from '../../classes/failures.js';
import { quote, XmlArchiveError } from '../../errors.js';
import { Builder } from '../java/builder.js';
import { isObject, type JavaOptions, nameOfKey, type Typed } from '../java/data.js';
import type { Draft } from '../java/draft.js';
import { badStructure, descendantsOf, type XmlElement } from '../java/elements.js';
import { writeState } from '../java/state.js';
import { isUnnamed } from '../java/types.js';
import { Evaluator, type Scope } from './evaluate.js';
import { Frame } from './frame.js';
import { assertWellMade, holdsText, isArgument, needsTarget, OWNER } from './grammar.js';

/** Goes through documents in the order in which XMLDecoder evaluates their elements. */
export class Decoder implements Scope {
  readonly #builder: Builder;
  readonly #evaluator: Evaluator;
  readonly #failures: Failures;
  readonly #results: Draft;
  readonly #owner: Draft;
  /** An open element's ID comes before any that has been bound. */
  readonly #open = new Map<string, Frame[]>();
  readonly #bound = new Map<string, Typed>();
  #referredTo = new Set<string | undefined>();

  constructor(options: JavaOptions & { readonly owner?: object | undefined }) {
    this.#builder = new Builder(options);
    this.#evaluator = new Evaluator(this.#builder, this);
    this.#failures = new Failures('read', options.onError);
    this.#results = this.#builder.draftOf(this.#evaluator.results) as Draft;
    this.#owner = this.#builder.draftOf(this.#evaluator.owner) as Draft;
    this.#owner.replacement = options.owner;
  }

  /** The results of `documents`, each a `<java>` element with IDs of its own. */
  read(documents: readonly XmlElement[]): unknown[] {
    try {
      for (const document of documents) this.#readDocument(document);
      this.#settleOwner();
      this.#builder.finish();
      this.#builder.instances.runFinalHooks(this.#failures);
    } catch (thrown) {
      throw this.#failures.release(thrown);
    }
    return this.#evaluator.results;
  }

  #readDocument(document: XmlElement): void {
    this.#bound.clear();
    this.#referredTo = new Set(descendantsOf(document).map((element) => element.attribute('idref')));
    for (let frame: Frame | undefined = this.#start(document, undefined); frame; ) {
      const child: XmlElement | undefined = frame.element.children[frame.next++];
      // After a failure, an argument may still define what others refer to; a statement has nothing to act on.
      if (child && frame.state === 'failed' && !isArgument(child)) continue;
      if (child) frame = this.#start(child, frame);
      else {
        this.#end(frame);
        frame = frame.owner;
      }
    }
  }

  #start(element: XmlElement, parent: Frame | undefined): Frame {
    if (parent?.state === 'gathering' && isLastArgumentGiven(parent, element)) this.#evaluate(parent);
    const frame = new Frame(element, parent);
    if (frame.id !== undefined) this.#open.set(frame.id, [...(this.#open.get(frame.id) ?? []), frame]);
    if (parent?.state === 'failed' && !isArgument(element)) frame.state = 'failed';
    try {
      assertWellMade(element);
    } catch (thrown) {
      this.#fail(frame, thrown);
    }
    if (takesNoArguments(element)) this.#evaluate(frame);
    return frame;
  }

  #evaluate(frame: Frame): void {
    if (frame.state !== 'gathering') return;
    frame.state = 'evaluated';
    try {
      frame.result = this.#evaluator.evaluate(frame);
    } catch (thrown) {
      this.#fail(frame, thrown);
    }
  }

  #end(frame: Frame): void {
    this.#evaluate(frame);
    const { id, element, owner: parent } = frame;
    if (id !== undefined) this.#open.get(id)?.pop();
    try {
      const { result } = frame;
      if (result && frame.isDefinition) this.#builder.instances.complete(result);
      if (result && id !== undefined) this.#bound.set(id, result);
      if (result && parent && isArgument(element)) this.#give(result, parent);
      else if (frame.state !== 'failed' && isArgument(element)) {
        throw badStructure(`<${element.tag}> has no value to give`, 'Make it a <void>.');
      }
    } catch (thrown) {
      this.#fail(frame, thrown);
    }
    if (frame.state !== 'failed' || parent?.state !== 'gathering' || !isArgument(element)) return;
    // Short of an argument, a call would be another one: a setter would become a getter.
    if (parent.element.tag === 'array') parent.values.length++;
    else parent.state = 'failed';
  }

  #give(result: Typed, parent: Frame): void {
    if (parent.element.tag === 'java') this.#builder.add(this.#results, result);
    else if (parent.state === 'gathering') parent.values.push(result);
    else if (parent.state === 'evaluated') {
      const problem = `an argument comes after its <${parent.element.tag}> has been evaluated`;
      throw badStructure(problem, 'Put arguments first. In an array with a `length`, use <void index>.');
    }
  }

  #fail(frame: Frame, thrown: unknown): void {
    frame.state = 'failed';
    frame.result = undefined;
    this.#failures.report(this.#failures.locate(thrown, frame, undefined, frame.element.position));
  }

  isReferredTo(id: string | undefined): boolean {
    return id !== undefined && this.#referredTo.has(id);
  }

  lookUp(id: string): Typed {
    const frame = this.#open.get(id)?.at(-1);
    if (frame) this.#evaluate(frame);
    const value = frame?.result ?? this.#bound.get(id);
    if (value) return value;
    throw new XmlArchiveError('DANGLING_REFERENCE', `no value has the ID ${quote(id)} yet`, {
      remedy: 'Correct the `idref`, or move it below its definition.',
    });
  }

  /** What the document does to the owner stays with the results. The caller's own owner gets the properties. */
  #settleOwner(): void {
    const { target, properties, calls, replacement } = this.#owner;
    if (properties.size === 0 && !calls) return;
    writeState(this.#results.target, undefined, OWNER, target);
    if (!isObject(replacement)) return;
    const plan = this.#builder.registry.planFor(Object.getPrototypeOf(replacement) ?? Object.prototype);
    for (const [key, { type }] of properties) {
      const name = nameOfKey(key) as string;
      if (isUnnamed(type) || plan.transient.has(name)) continue;
      writeState(replacement, plan.sections.length > 0 ? plan : undefined, name, Reflect.get(target, key));
    }
  }
}

function takesNoArguments(element: XmlElement): boolean {
  const { tag } = element;
  if (tag === 'array') return element.attribute('length') !== undefined;
  if (tag !== 'object' && tag !== 'void') return tag === 'java';
  return (element.attribute('idref') ?? element.attribute('field')) !== undefined;
}

/** Whether the parent can be evaluated on reaching `child`: it must be for a statement that acts on it. */
function isLastArgumentGiven({ element, next }: Frame, child: XmlElement): boolean {
  if (needsTarget(child)) return true;
  if (isArgument(child) || holdsText(element)) return false;
  for (let at = next; at < element.children.length; at++) {
    if (isArgument(element.children[at] as XmlElement)) return false;
  }
  return true;
}
