import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DOMParser, type Element } from '@xmldom/xmldom';
import { corpusFiles, run, temporaryFolder } from '../../../support/external.js';

// Real files name the classes of programs that we do not have. So that XMLDecoder can run them all the same,
// this compiles a stub for each class, which takes any call that a file makes and records it.

/** Each `<java>` document in the corpus, by name. Harmony's tests fill in their placeholders too. */
export function corpusDocuments(): Map<string, string> {
  const documents = corpusFiles('javabeans').flatMap((file) => {
    const text = readFileSync(file, 'utf8').replace(/\$\{classname\}/g, 'harmony.Bean');
    const parts = file.endsWith('.install4j') ? (text.match(/<java class=.*?<\/java>/gs) ?? []) : [text];
    return parts.map((part, index) => [`${basename(file)} ${index}`, part] as const);
  });
  return new Map(documents);
}

const STUB = `package stubs;
import java.util.*;
public class Stub implements java.util.function.Supplier<List<Object>> {
  private final List<Object> calls = new ArrayList<>();
  private final Map<String, Object> results = new HashMap<>();
  public Stub() {}
  public Stub(String name, Object... given) { record(name, given); }
  private void record(String name, Object[] given) { calls.add(name); calls.addAll(Arrays.asList(given)); }
  public List<Object> get() {
    List<Object> all = new ArrayList<>(calls);
    try {
      for (var field : Stub.class.getFields()) if (field.get(this) != null) all.addAll(List.of(field.getName(), field.get(this)));
    } catch (IllegalAccessException impossible) {}
    return all;
  }
  /** Not its identity, so that a HashMap of stubs has the same order each time. */
  public int hashCode() { return 0; }
  Object call(String name, Object... given) {
    record(name, given);
    if (!name.startsWith("get")) return null;
    Object result = results.computeIfAbsent(name + Arrays.toString(given), key -> new Stub());
    calls.add(result);
    return result;
  }`;

/** The folder of the compiled stubs for these documents. */
export function compileStubs(documents: Iterable<string>): string {
  const members = new Map<string, Set<string>>([['stubs.Stub', new Set()]]);
  const constants = new Map<string, Set<string>>();
  const add = (table: typeof members, name: string, member = '') => {
    const className = name.replace(/^\[+L(.*);$/, '$1');
    if (!/^(javax?\.|\[|(boolean|byte|char|short|int|long|float|double)$)/.test(className))
      table.set(className, (table.get(className) ?? new Set()).add(member));
  };
  const parse = (xml: string) => new DOMParser().parseFromString(xml, 'text/xml').getElementsByTagName('*');
  for (const element of Array.from(documents, (xml) => Array.from(parse(xml))).flat()) {
    const [className, property, method, field, index] = ['class', 'property', 'method', 'field', 'index'].map(
      (name) => element.getAttribute(name),
    );
    const given = Array.from(element.childNodes).filter(
      (node) => node.nodeType === 1 && node.nodeName !== 'void',
    ) as Element[];
    const names = Array.from({ length: given.length + Number(index !== null) }, (_, at) => `a${at}`);
    const signature = `(${names.map((name) => `Object ${name}`)})`;
    const passed = (name: string) => `(${[`"${name}"`, `new Object[] {${names}}`]})`;
    const verb = given.length > 0 ? 'set' : 'get';
    const called = property
      ? verb + property.replace(/^./, (first) => first.toUpperCase())
      : index
        ? verb
        : method;
    const [first, second] = given.map(({ textContent }) => textContent as string) as [string, string];
    if (element.tagName === 'class') add(members, element.textContent as string);
    else if (className === 'java.lang.Enum') add(constants, first, second);
    else if (method === 'getField') {
      add(members, className as string);
      add(members, 'stubs.Stub', `public Object ${first};`);
    } else if (className && element.tagName === 'array') add(members, className);
    else if (className && field)
      add(members, className, `public static Object ${field} = new SELF("${field}", new Object[0], 0L);`);
    else if (className && method)
      add(
        members,
        className,
        `public static Object ${method}${signature} { return new SELF${passed(method).replace(/\)$/, ', 0L)')}; }`,
      );
    else if (className) add(members, className, `public SELF${signature} { super${passed('new')}; }`);
    else if (called)
      add(members, 'stubs.Stub', `public Object ${called}${signature} { return call${passed(called)}; }`);
  }

  const folder = temporaryFolder();
  const files = [...new Set([...members.keys(), ...constants.keys()])].map((className) => {
    const dot = className.lastIndexOf('.');
    const name = className.slice(dot + 1);
    const body = [...(members.get(className) ?? [])].join('\n').replaceAll('SELF', () => name);
    const declaration = constants.has(className)
      ? `public enum ${name} { ${[...(constants.get(className) ?? [])]} }`
      : `public class ${name} extends stubs.Stub { private ${name}(String name, Object[] given, long mark) { super(name, given); } ${body} }`;
    const file = join(folder, `${className.replaceAll('.', '/')}.java`);
    mkdirSync(dirname(file), { recursive: true });
    const inPackage = dot < 0 ? '' : `package ${className.slice(0, dot)};`;
    writeFileSync(file, className === 'stubs.Stub' ? `${STUB}\n${body}}` : `${inPackage} ${declaration}`);
    return file;
  });
  run('javac', ['-nowarn', '-d', folder, ...files]);
  return folder;
}
