import { refuse } from '../../../../errors/error.js';
import { assertLegalText, printAttributeValue } from '../../../../xml/characters.js';
import type { AttributeDeclaration } from '../../../../xml/doctype.js';
import { withReferences } from '../../../../xml/encode.js';
import { declaredPrefix } from '../../../../xml/namespaces.js';
import { ENTITY_REFERENCE, type SourceElement, writtenAttributes } from '../../document/source-document.js';
import { isSameName, type Name, Prefixes } from '../../model/qualified-names.js';
import { countNewlines } from './gaps.js';
import type { NamespaceConversion, OutputPlace } from './output.js';

/** Every run of name characters that may be a prefix: in a name, or in a value such as that of `xsi:type`. */
const POSSIBLE_PREFIX = /[<\s"'>]([^<\s"'>:=/]+):/g;
const USES_DEFAULT_NAMESPACE = /<[^\s:/!?>]+[\s/>]|:type\s*=/;

/** A start tag: that of a template, with changes spliced in, or a new one. */
export class TagDraft {
  readonly name: string;
  readonly template: SourceElement | undefined;
  readonly scope: Prefixes;
  /** The scope that declares whatever prefix turns out to be missing. */
  readonly declarer: Prefixes;
  /** Whether the text inside the template still means what it did, under this tag. */
  keepsMeaning = true;
  readonly conversion: NamespaceConversion | undefined;
  readonly #place: OutputPlace;
  /** New values by the name as written; `undefined` removes. */
  #changes: Map<string, string | undefined> | undefined;

  constructor(name: Name, template: SourceElement | undefined, place: OutputPlace) {
    this.template = template;
    this.#place = place;
    this.scope = new Prefixes(place.scope);
    this.declarer = template ? this.scope : (place.declarer ?? this.scope);
    this.conversion = template && this.#conversionOf(name, template);
    if (this.conversion) this.keepsMeaning = false;
    if (template) this.#adopt(template);
    const keepsName = template && !this.conversion && isSameName(template, name);
    // For an unmapped element, `name` is the template itself. It moves to the new namespace with its parent.
    const wanted =
      name === template ? { localName: name.localName, namespace: this.#converted(name.namespace) } : name;
    this.name = keepsName ? template.name : this.#elementName(this.#chosen(wanted));
  }

  set(name: Name, value: string): void {
    // Checked now rather than when printing, so that the error has this field's path.
    assertLegalText(value);
    const written = this.template?.findAttribute(name)?.name;
    const chosen = this.#chosen(name);
    this.#change(written ?? (chosen.namespace === null ? name.localName : this.#prefixed(chosen)), value);
  }

  /** What the document's DTD says of this attribute. */
  declaration(name: Name): AttributeDeclaration | undefined {
    if (!this.#place.output.source?.doctype) return undefined;
    const { localName, namespace } = this.#chosen(name);
    const spelled = namespace === null ? localName : `${this.scope.prefixOf(namespace)}:${localName}`;
    return this.#declarationOf(this.template?.findAttribute(name)?.name ?? spelled);
  }

  remove(name: Name): void {
    for (const old of this.template?.attributes ?? [])
      if (isSameName(old, name)) this.#change(old.name, undefined);
  }

  /** `name` as a value spells it. One that has no namespace is simply left bare. */
  qualify(given: Name): string {
    const name = this.#chosen(given);
    const isBare = name.namespace === null || name.namespace === this.scope.uriOf('');
    return isBare ? name.localName : this.#prefixed(name);
  }

  /** Call it last, since what is inside the element may need declarations. */
  print(isEmpty: boolean): string {
    const template = this.template;
    const added: Array<[string, string]> = [];
    for (const [prefix, uri] of this.scope.declarations) {
      const name = prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
      if (!template?.declarations.some((old) => old.name === name && old.value === uri))
        added.push([name, uri]);
    }
    const startTag = template?.startTag ?? `<${this.name}/>`;
    const oldName = template?.name ?? this.name;
    const opensUp = !isEmpty && startTag.endsWith('/>');
    if (!this.#changes && added.length === 0 && !opensUp && this.name === oldName) return startTag;

    const changes = new Map([...added, ...(this.#changes ?? [])]);
    let text = `<${this.name}`;
    let end = oldName.length + 1;
    let separator = ' ';
    let mark = '"';
    const written = template ? writtenAttributes(template) : [];
    for (const [whole, blank = '', name = '', equals, literal = ''] of written) {
      const value = changes.get(name);
      end += whole.length;
      separator = countNewlines(blank) > 0 ? blank : ' ';
      mark = literal.charAt(0);
      if (!changes.delete(name)) text += whole;
      else if (value !== undefined) text += blank + name + equals + this.#quote(value, mark);
    }
    for (const [name, value] of changes) {
      if (value !== undefined) text += `${separator}${name}=${this.#quote(value, mark)}`;
    }
    return text + (opensUp ? '>' : startTag.slice(end));
  }

  #quote(value: string, mark: string): string {
    const printed = withReferences(printAttributeValue(value), this.#place.output.encoding);
    return mark + (mark === "'" ? printed.replaceAll("'", '&apos;') : printed) + mark;
  }

  #change(written: string, value: string | undefined): void {
    const declared = this.#declarationOf(written);
    if (value === undefined && declared?.defaultValue !== undefined) {
      refuse('STATE_LOSS', `the DTD gives the attribute ${written} a default`, 'Give the field a value.');
    }
    this.#changes ??= new Map();
    this.#changes.set(written, value);
  }

  #declarationOf(written: string): AttributeDeclaration | undefined {
    return this.#place.output.source?.doctype?.attributes.get(this.name)?.get(written);
  }

  /** `name` in the one of its namespaces that this document uses, or else in the first. */
  #chosen(name: Name): Name {
    const { namespaces } = name;
    if (!namespaces) return name;
    const used = [...(this.#place.output.parentDocument?.chosenNamespaces ?? [])].find((uri) =>
      namespaces.includes(uri),
    );
    return used === undefined ? name : { ...name, namespace: used };
  }

  #conversionOf(name: Name, template: SourceElement): NamespaceConversion | undefined {
    if (template.document === this.#place.output.parentDocument) return undefined;
    if (!name.namespaces?.includes(template.namespace)) return this.#place.conversion;
    const to = this.#chosen(name).namespace;
    return to === template.namespace ? undefined : { from: template.namespace, to };
  }

  #converted(namespace: string | null): string | null {
    return this.conversion?.from === namespace ? this.conversion.to : namespace;
  }

  /** Declares the prefixes that the template's text uses, if they stand for something else in its new place. */
  #adopt(template: SourceElement): void {
    const { home, output } = this.#place;
    // A prefix keeps its namespace in a conversion, since an attribute may use it.
    const convert = (prefix: string, uri: string): string =>
      prefix === '' ? (this.#converted(uri || null) ?? '') : uri;
    for (const { name, value } of template.declarations) {
      const prefix = declaredPrefix(name) as string;
      this.scope.bind(prefix, convert(prefix, value));
    }
    if (template.document !== output.source && template.document.doctype) this.#leaveDoctype(template);
    if (home === (template.parent ?? template.document)) return;
    const { markup } = template;
    const used = new Set<string>();
    for (const [found, prefix = ''] of markup.matchAll(POSSIBLE_PREFIX)) {
      const isRenamed = found.startsWith('<') && template.scope.uriOf(prefix) === this.conversion?.from;
      if (!isRenamed) used.add(prefix);
    }
    if (USES_DEFAULT_NAMESPACE.test(markup)) used.add('');
    for (const prefix of used) {
      const uri = template.scope.uriOf(prefix);
      if (uri !== undefined && convert(prefix, uri) !== this.scope.uriOf(prefix))
        this.scope.bind(prefix, convert(prefix, uri));
    }
  }

  #leaveDoctype(template: SourceElement): void {
    const spelled = new Set(writtenAttributes(template).map((match) => match[2]));
    for (const { name } of template.declarations)
      this.#change(name, this.scope.uriOf(declaredPrefix(name) as string));
    for (const { name, value } of template.attributes) if (!spelled.has(name)) this.#change(name, value);
    for (const [, entity] of [template.startTag, ...template.gaps()].join('').matchAll(ENTITY_REFERENCE)) {
      if (entity === undefined || template.document.suppliedEntity(entity) !== undefined) continue;
      refuse(
        'BAD_EDIT',
        `its text uses &${entity}; from the DTD of another document`,
        'Write it within that document, or copy its values into a new object.',
      );
    }
  }

  #elementName(name: Name): string {
    const uri = name.namespace ?? '';
    if (this.scope.uriOf('') === uri) return name.localName;
    // Under a template, a new default namespace would change the meaning of what is copied.
    const needsPrefix = this.template || name.prefix || this.scope.prefixOf(uri);
    if (uri !== '' && needsPrefix) return this.#prefixed(name);
    this.scope.bind('', uri);
    this.keepsMeaning = false;
    return name.localName;
  }

  #prefixed({ localName, namespace, prefix: wanted }: Name): string {
    let prefix = this.scope.prefixOf(namespace as string);
    if (prefix === undefined) {
      prefix = wanted ?? 'ns1';
      for (let count = 2; this.scope.uriOf(prefix) !== undefined; count++)
        prefix = `${wanted ?? 'ns'}${count}`;
      this.declarer.bind(prefix, namespace as string);
    }
    return `${prefix}:${localName}`;
  }
}
