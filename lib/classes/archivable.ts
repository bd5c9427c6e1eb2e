import type { Class } from './hooks.js';
import { defaultRegistry, type Registry } from './registry.js';
import type { ClassSpec } from './spec.js';

export interface ArchivableSpec extends ClassSpec {
  /** The registry to join; `defaultRegistry` if none is given. */
  registry?: Registry;
}

/** What a standard decorator is given besides the class. A legacy one is given nothing. */
interface DecoratorContext {
  readonly name: string | undefined;
  addInitializer(initializer: (this: Class) => void): void;
}

/** A class decorator, standard or legacy, that registers its class. Use it with a spec, or bare. */
export function archivable(
  spec?: ArchivableSpec & { prototype?: never },
): (type: Class, context?: object) => void;
export function archivable(type: Class, context?: object): void;
export function archivable(specOrType: ArchivableSpec | Class = {}, context?: object): unknown {
  if (typeof specOrType === 'function') return archivable()(specOrType, context);
  const { registry = defaultRegistry, ...spec } = specOrType as ArchivableSpec;
  return (type: Class, context?: DecoratorContext): void => {
    if (!context?.addInitializer) {
      registry.register(type, spec);
      return;
    }
    // The initializer sees the class as other decorators have left it.
    context.addInitializer(function () {
      registry.register(this, { ...spec, name: spec.name ?? context.name ?? this.name });
    });
  };
}
