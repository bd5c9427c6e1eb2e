import { type Position, XmlArchiveError } from '../errors/error.js';
import { isQualifiedName } from './characters.js';
import { type Doctype, type ExpansionGuard, parseDoctype, referredCharacter } from './doctype.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from './dom.js';
import { type Limits, limitExceeded, resolveLimits } from './limits.js';
import { Lines } from './lines.js';
import { declaredPrefix, NamespaceScope } from './namespaces.js';
import { remedyFor } from './other-formats.js';
import { createTokenizer, type RawTag, type Tokenizer } from './tokenizer.js';

export interface XmlName {
  /** As written, with its prefix. */
  readonly name: string;
  readonly localName: string;
  readonly namespace: string | null;
}

export interface XmlAttribute extends XmlName {
  readonly value: string;
}

/** Where a tag stands in the text. Tags that come out of an entity have an empty span. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface ScannedTag extends XmlName, Span {
  readonly attributes: readonly XmlAttribute[];
}

export interface ScanHandler {
  /** An element may be named `xmlns`, but no DOM can hold one, so it is refused without this. */
  readonly takesXmlnsElement?: boolean;
  open(tag: ScannedTag): void;
  /** For `<a/>`, the span is that of the start tag. */
  close(span: Span): void;
  /** A whole run of text, its entities expanded. */
  text(text: string): void;
  /** Without this, CDATA goes to `text`. */
  cdata?(text: string): void;
  comment?(text: string): void;
  /** A processing instruction, or the XML declaration under the target `xml`. */
  instruction?(target: string, body: string): void;
  doctype?(doctype: Doctype): void;
  /** A reference, in text, to an entity whose value is outside the document. Without this it is an error. */
  unreadEntity?(name: string): void;
  /** The characters (never markup) of entities to which the document itself gives no value. */
  readonly entities?: ReadonlyMap<string, string> | undefined;
  /** The remedy in the error for an entity that is left without a value. */
  readonly undeclaredEntityRemedy?: string;
}

/** Parses `text` strictly, as XML 1.0 with namespaces and its internal DTD subset. */
export function scanXml(text: string, handler: ScanHandler, limits?: Limits): void {
  new XmlScanner(text, handler, resolveLimits(limits)).run();
}

/** Stands on both sides of an entity's name in the text that saxes reports. No legal document has this character. */
const ENTITY_MARK = '\uFFFF';
export const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const MEND_THE_TEXT = 'Mend the text at that place, or restore the file from a copy.';
const MAX_ENTITY_NESTING = 40;
/** Charged on top of an expansion's length, since empty entities take time too. */
const EXPANSION_COST = 8;
/** Charged for each tag and attribute that a DTD adds: as a node, it takes far more memory than its text. */
const NODE_COST = 32;

class XmlScanner implements ExpansionGuard {
  readonly #text: string;
  readonly #handler: ScanHandler;
  readonly #limits: Required<Limits>;
  // saxes resolves namespaces too, but takes three times as long when it does.
  readonly #scope = new NamespaceScope();
  readonly #tokenizer: Tokenizer;
  /** Blank lines before the declaration are illegal, but common and harmless. */
  readonly #skipped: number;
  readonly #expanding: string[] = [];
  #doctype: Doctype | undefined;
  #pendingText = '';
  #depth = 0;
  #growth = 0;

  constructor(text: string, handler: ScanHandler, limits: Required<Limits>) {
    this.#text = text;
    this.#handler = handler;
    this.#limits = limits;
    this.#skipped = /^[ \t\r\n]*/.exec(text)?.[0].length ?? 0;
    this.#tokenizer = this.#createTokenizer(false);
  }

  run(): void {
    // saxes takes a lone surrogate together with whatever follows it.
    if (!this.#text.isWellFormed()) {
      this.fail('it holds half of a surrogate pair', this.#text.search(/\p{Surrogate}/u));
    }
    this.#tokenizer.on('xmldecl', () => {
      const body = this.#text.slice(this.#skipped + '<?xml'.length, this.#offset - '?>'.length);
      this.#handler.instruction?.('xml', body.trim());
    });
    this.#tokenizer.on('doctype', (text) => {
      this.#doctype = parseDoctype(text, this);
      this.#handler.doctype?.(this.#doctype);
    });
    this.#tokenizer.write(this.#text.slice(this.#skipped)).close();
  }

  fail(problem: string, offset = this.#offset - 1, remedy = remedyFor(this.#text, MEND_THE_TEXT)): never {
    throw new XmlArchiveError('MALFORMED_XML', `the text is not well-formed XML: ${problem}`, {
      ...this.#positionAt(offset),
      remedy,
    });
  }

  expand<T>(name: string, replacement: string, use: () => T): T {
    if (this.#expanding.includes(name)) this.fail(`the entity "${name}" refers to itself`);
    if (this.#expanding.length >= MAX_ENTITY_NESTING)
      this.fail(`entities nest over ${MAX_ENTITY_NESTING} deep`);
    this.#grow(replacement.length + EXPANSION_COST);
    this.#expanding.push(name);
    const result = use();
    this.#expanding.pop();
    return result;
  }

  get #offset(): number {
    return Math.min(this.#tokenizer.position + this.#skipped, this.#text.length);
  }

  #positionAt(offset: number): Position {
    return new Lines(this.#text).positionAt(Math.max(offset, 0));
  }

  #grow(characters: number): void {
    this.#growth += characters;
    if (this.#growth <= this.#limits.entityGrowth) return;
    const position = this.#positionAt(this.#offset);
    throw limitExceeded('the text that the DTD adds', 'entityGrowth', this.#limits, position);
  }

  #createTokenizer(fragment: boolean): Tokenizer {
    const tokenizer = createTokenizer(fragment, (name) => this.#resolveEntity(name));
    const handler = this.#handler;
    tokenizer.on('error', (error) => this.fail(error.message.replace(/\.$/, '')));
    tokenizer.on('opentag', (tag) => this.#open(tag));
    tokenizer.on('closetag', () => this.#close());
    tokenizer.on('text', (text) => this.#addText(text));
    tokenizer.on('cdata', (text) => {
      if (handler.cdata) this.#flushed().cdata?.(text);
      else this.#pendingText += text;
    });
    tokenizer.on('comment', (text) => handler.comment && this.#flushed().comment?.(text));
    tokenizer.on('processinginstruction', ({ target, body }) => {
      if (handler.instruction) this.#flushed().instruction?.(target, body);
    });
    return tokenizer;
  }

  /** saxes would paste a DTD's entity in as text. A mark lets us parse it as markup, and count its growth. */
  #resolveEntity(name: string): string | undefined {
    const predefined = PREDEFINED.get(name);
    if (predefined !== undefined || !isQualifiedName(name)) return predefined;
    if (this.#doctype) return ENTITY_MARK + name + ENTITY_MARK;
    return this.#suppliedEntity(name) ?? this.#failOnEntity(name);
  }

  #suppliedEntity(name: string): string | undefined {
    const text = this.#handler.entities?.get(name);
    if (text !== undefined) this.#grow(Math.max(text.length - `&${name};`.length, 0));
    return text;
  }

  /** Passes the pending text to the handler, and returns the handler for the next event. */
  #flushed(): ScanHandler {
    if (this.#pendingText !== '') {
      this.#handler.text(this.#pendingText);
      this.#pendingText = '';
    }
    return this.#handler;
  }

  #addText(text: string): void {
    if (this.#depth === 0) return;
    if (this.#doctype === undefined) this.#pendingText += text;
    else {
      for (const [index, part] of text.split(ENTITY_MARK).entries()) {
        if (index % 2 === 0) this.#pendingText += part;
        else this.#addEntity(part);
      }
    }
  }

  #addEntity(name: string): void {
    const replacement = this.#doctype?.entities.get(name);
    if (replacement === undefined) {
      const supplied = this.#suppliedEntity(name);
      if (supplied === undefined) this.#addUnreadEntity(name);
      else this.#pendingText += supplied;
      return;
    }
    this.expand(name, replacement, () => {
      this.#grow((replacement.split('<').length - 1) * NODE_COST);
      if (/[<&]/.test(replacement)) this.#createTokenizer(true).write(replacement).close();
      else this.#pendingText += replacement;
    });
  }

  #addUnreadEntity(name: string): void {
    if (!this.#handler.unreadEntity || !this.#mayBeExternal(name)) this.#failOnEntity(name);
    if (this.#expanding.length > 0) this.#grow(NODE_COST);
    this.#flushed().unreadEntity?.(name);
  }

  #mayBeExternal(name: string): boolean {
    return this.#doctype !== undefined && (this.#doctype.isIncomplete || this.#doctype.entities.has(name));
  }

  #failOnEntity(name: string): never {
    const reason = this.#mayBeExternal(name)
      ? 'is external, and nothing external is opened'
      : 'is not declared';
    this.fail(`the entity "${name.slice(0, 40)}" ${reason}`, undefined, this.#handler.undeclaredEntityRemedy);
  }

  /** The value of an attribute's literal from the DTD, or of an entity that an attribute uses. */
  #attributeText(literal: string): string {
    return literal.replace(/&[^&;]*;|[\t\n\r<&]/g, (found) => {
      if (found === '<' || found === '&') this.fail(`an entity puts "${found}" in an attribute`);
      if (found.length === 1) return ' ';
      if (found.startsWith('&#')) return referredCharacter(found, this);
      return PREDEFINED.get(found.slice(1, -1)) ?? this.#attributeEntity(found.slice(1, -1));
    });
  }

  #attributeEntity(name: string): string {
    const replacement = this.#doctype?.entities.get(name);
    if (replacement === undefined) return this.#suppliedEntity(name) ?? this.#failOnEntity(name);
    return this.expand(name, replacement, () => this.#attributeText(replacement));
  }

  #applyDoctype({ name: element, attributes }: RawTag, doctype: Doctype): void {
    for (const [name, value] of Object.entries(attributes)) {
      attributes[name] = value.replace(/\uFFFF([^\uFFFF]*)\uFFFF/g, (_, entity) =>
        this.#attributeEntity(entity),
      );
    }
    for (const [name, { isTokenized, defaultValue }] of doctype.attributes.get(element) ?? []) {
      let value = attributes[name];
      this.#grow(value === undefined ? 1 : 0);
      if (value === undefined && defaultValue !== undefined) {
        this.#grow(name.length + defaultValue.length + NODE_COST);
        value = this.#attributeText(defaultValue);
      }
      if (value !== undefined)
        attributes[name] = isTokenized ? value.split(' ').filter(Boolean).join(' ') : value;
    }
  }

  #open(tag: RawTag): void {
    const { start, end } = this.#tagSpan();
    if (++this.#depth > this.#limits.depth) {
      throw limitExceeded('the nesting of elements', 'depth', this.#limits, this.#positionAt(start));
    }
    if (this.#expanding.length > 0) this.#grow(Object.keys(tag.attributes).length * NODE_COST);
    if (this.#doctype) this.#applyDoctype(tag, this.#doctype);
    this.#scope.enter();
    const attributes = this.#resolveAttributes(tag.attributes);
    const { name } = tag;
    const colon = name.indexOf(':');
    const namespace = colon < 0 ? this.#scope.uriOf('') || null : this.#namespaceOf(name, colon);
    if (namespace === XMLNS_NAMESPACE || (name === 'xmlns' && !this.#handler.takesXmlnsElement))
      this.fail(`<${name}> has a reserved name`);
    this.#flushed().open({ name, localName: name.slice(colon + 1), namespace, attributes, start, end });
  }

  #resolveAttributes(values: Record<string, string>): XmlAttribute[] {
    const attributes: XmlAttribute[] = [];
    let isPlain = true;
    for (const name in values) {
      attributes.push({ name, localName: name, namespace: null, value: values[name] as string });
      if (name === 'xmlns' || name.includes(':')) isPlain = false;
    }
    if (isPlain) return attributes;

    for (const { name, value } of attributes) this.#declare(name, value);
    // Two levels, since a joined key would copy a long URI for each attribute.
    const seen = new Map<string | null, Set<string>>();
    return attributes.map(({ name, value }) => {
      const colon = name.indexOf(':');
      const localName = name.slice(colon + 1);
      const namespace =
        colon >= 0 ? this.#namespaceOf(name, colon) : name === 'xmlns' ? XMLNS_NAMESPACE : null;
      const localNames = seen.get(namespace) ?? new Set();
      if (localNames.has(localName)) this.fail(`duplicate attribute: ${name}`);
      seen.set(namespace, localNames.add(localName));
      return { name, localName, namespace, value };
    });
  }

  #declare(attribute: string, uri: string): void {
    const prefix = declaredPrefix(attribute);
    if (prefix === undefined) return;
    const isReserved =
      prefix === 'xmlns' || uri === XMLNS_NAMESPACE || (prefix === 'xml') !== (uri === XML_NAMESPACE);
    if (isReserved || (prefix !== '' && uri === ''))
      this.fail(`${attribute} cannot be "${uri.slice(0, 80)}"`);
    this.#scope.bind(prefix, uri);
  }

  #namespaceOf(name: string, colon: number): string {
    if (!isQualifiedName(name)) this.fail(`"${name}" is not a valid name`);
    return this.#scope.uriOf(name.slice(0, colon)) ?? this.fail(`the prefix of "${name}" is not declared`);
  }

  #close(): void {
    this.#flushed().close(this.#tagSpan());
    this.#scope.leave();
    this.#depth--;
  }

  #tagSpan(): Span {
    const end = this.#offset;
    return { start: this.#expanding.length > 0 ? end : this.#text.lastIndexOf('<', end - 1), end };
  }
}
