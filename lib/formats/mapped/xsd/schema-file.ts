import { XML_NAMESPACE } from '../../../xml/dom.js';
import { type Markup, printMarkup, XML_DECLARATION } from '../../../xml/printer.js';
import { xs } from './xs.js';

/** A named component: the file that defines it, and its name there. */
export interface Component {
  readonly file: SchemaFile;
  readonly name: string;
}

/** The definitions of one namespace. */
export class SchemaFile {
  readonly namespace: string | null;
  readonly fileName: string;
  readonly #prefix: string | undefined;
  readonly #imports = new Set<SchemaFile>();
  readonly #names = new Set<string>();
  readonly #definitions: Markup[] = [];

  constructor(namespace: string | null, index: number) {
    this.namespace = namespace;
    this.fileName = index === 0 ? 'schema.xsd' : `schema${index + 1}.xsd`;
    if (namespace === XML_NAMESPACE) this.#prefix = 'xml';
    else if (namespace !== null) this.#prefix = `ns${index + 1}`;
  }

  /** A name that no other component of this file has. */
  reserve(wanted: string): Component {
    const stem = wanted.replace(/[^\w.-]/g, '_').replace(/^(?![A-Za-z_])/, '_');
    let name = stem;
    for (let count = 2; this.#names.has(name); count++) name = `${stem}${count}`;
    return this.claim(name);
  }

  claim(name: string): Component {
    this.#names.add(name);
    return { file: this, name };
  }

  define(definition: Markup): void {
    this.#definitions.push(definition);
  }

  import(file: SchemaFile): void {
    if (file !== this) this.#imports.add(file);
  }

  /** The component's name as this file spells it. No file has a default namespace, so a bare name has none. */
  mention({ file, name }: Component): string {
    this.import(file);
    return file.#prefix ? `${file.#prefix}:${name}` : name;
  }

  print(): string {
    const prefixed = [this, ...this.#imports].filter((file) => file.#prefix && file.#prefix !== 'xml');
    const attributes = {
      'xmlns:xs': 'http://www.w3.org/2001/XMLSchema',
      ...Object.fromEntries(prefixed.map((file) => [`xmlns:${file.#prefix}`, file.namespace])),
      targetNamespace: this.namespace,
      elementFormDefault: this.namespace && 'qualified',
    };
    const imports = [...this.#imports].map(({ namespace, fileName }) =>
      xs('import', { namespace, schemaLocation: fileName }),
    );
    const schema = xs('schema', attributes, ...imports, ...this.#definitions);
    return `${XML_DECLARATION}${printMarkup(schema, '  ')}\n`;
  }
}
