import { checkCommonOptions } from '../../../classes/options.js';
import { amendingErrors, type ErrorDetails, refuse, XmlArchiveError } from '../../../errors/error.js';
import { callHook } from '../../../errors/user-code.js';
import type { Source } from '../../../xml/dom.js';
import type { XmlElement } from '../../../xml/elements.js';
import type { Limits } from '../../../xml/limits.js';
import { parsePrimitive } from '../../java-primitives.js';
import { type FeatureDescription, TOP, type TypeDescription } from '../model/builtin-types.js';
import { TypeSystem } from '../model/type-system.js';
import { findAll, openSource, wrongFormat } from './xmi-source.js';

export interface ReadTypeSystemOptions {
  /**
   * Supplies an imported descriptor, or `undefined` to go on without it. Without this, imports are skipped.
   * By location, `path` starts at the folder of the first descriptor; by name, `a.b.C` gives `a/b/C.xml`.
   */
  resolveImport?: ((path: string, by: 'location' | 'name') => Source | undefined) | undefined;
  limits?: Limits | undefined;
}

interface Import {
  readonly path: string;
  readonly by: 'location' | 'name';
}

const EXPECTED = 'a UIMA descriptor that holds a <typeSystemDescription>';

/** Reads the types of a type system descriptor, or of a component's descriptor. Several are merged. */
export function readTypeSystem(
  source: Source | readonly Source[],
  options: ReadTypeSystemOptions = {},
): TypeSystem {
  checkCommonOptions(options);
  const sources = Array.isArray(source) ? source : [source];
  if (sources.length === 0) refuse('BAD_ARGUMENT', 'the list holds no descriptor', 'Pass at least one.');
  const types: TypeDescription[] = [];
  const places = new Map<string | undefined, ErrorDetails>();
  // Keyed, so that each is read once although descriptors import each other.
  const imports = new Map<string, Import>();

  const read = (descriptor: Source, origin?: Import): void => {
    const { root } = openSource(descriptor, options.limits);
    const descriptions = findAll(root, ({ localName }) => localName === 'typeSystemDescription');
    if (descriptions.length === 0) throw wrongFormat(EXPECTED, `<${root.localName}>`, root.position);
    for (const description of descriptions) {
      for (const element of listed(description, 'types', 'typeDescription')) {
        const type = readType(element);
        types.push(type);
        places.set(type.name, { ...element.position, source: origin?.path });
      }
      for (const element of listed(description, 'imports', 'import')) {
        const target = readImport(element, origin);
        imports.set(`${target.by} ${target.path}`, target);
      }
    }
  };

  for (const each of sources) read(each);
  for (const target of imports.values()) {
    const follow = (): void => {
      const imported = callHook('resolveImport', () => options.resolveImport?.(target.path, target.by));
      if (imported !== undefined) read(imported, target);
    };
    amendingErrors(follow, (error) => error.within({ source: target.path }));
  }
  const locate = (error: XmlArchiveError) => error.within(places.get(error.path) ?? {});
  return amendingErrors(() => new TypeSystem(types), locate);
}

function named(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter(({ localName }) => localName === name);
}

function listed(parent: XmlElement, list: string, item: string): XmlElement[] {
  return named(parent, list).flatMap((element) => named(element, item));
}

function optional(parent: XmlElement, name: string): string | undefined {
  return named(parent, name)[0]?.text.trim() || undefined;
}

function required(parent: XmlElement, name: string): string {
  const text = optional(parent, name);
  if (text !== undefined) return text;
  throw missing(parent, `a <${parent.localName}> has no <${name}>`, 'Add it.');
}

function missing({ position }: XmlElement, problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('MISSING_FIELD', problem, { ...position, remedy });
}

function readType(element: XmlElement): TypeDescription {
  const name = required(element, 'name');
  const features = listed(element, 'features', 'featureDescription').map(readFeature);
  const allowedValues = listed(element, 'allowedValues', 'value').map(
    (value) => optional(value, 'string') ?? '',
  );
  return {
    name,
    supertype: name === TOP ? TOP : required(element, 'supertypeName'),
    ...(features.length > 0 && { features }),
    ...(allowedValues.length > 0 && { allowedValues }),
  };
}

function readFeature(element: XmlElement): FeatureDescription {
  const elementType = optional(element, 'elementType');
  const flag = optional(element, 'multipleReferencesAllowed');
  const isTrue = (text: string): boolean => parsePrimitive('boolean', text) === true;
  const locate = (error: XmlArchiveError) => error.within({ ...element.position });
  return {
    name: required(element, 'name'),
    range: required(element, 'rangeTypeName'),
    ...(elementType && { elementType }),
    ...(flag && { multipleReferencesAllowed: amendingErrors(() => isTrue(flag), locate) }),
  };
}

function readImport(element: XmlElement, origin: Import | undefined): Import {
  const name = element.attribute('name');
  const location = element.attribute('location');
  if (location) return { path: joinPath(origin?.path ?? '', location), by: origin?.by ?? 'location' };
  if (name) return { path: `${name.replaceAll('.', '/')}.xml`, by: 'name' };
  throw missing(element, 'an <import> has neither `location` nor `name`', 'Add one of them.');
}

/** Where `location` leads from the file `base`. Unlike a URL, the result may start with `..`. */
function joinPath(base: string, location: string): string {
  if (/^([a-z][a-z\d+.-]*:|\/)/i.test(location)) return location;
  const steps = base.split('/').slice(0, -1);
  for (const step of location.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps.join('/');
}
