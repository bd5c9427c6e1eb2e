export function inJava(body: string): string {
  return `<java version="17" class="java.beans.XMLDecoder">${body}</java>`;
}

/** `<object>` with a `<void property>` for each entry. */
export function bean(className: string, properties: Record<string, string> = {}): string {
  const statements = Object.entries(properties).map(
    ([name, xml]) => `<void property="${name}">${xml}</void>`,
  );
  return `<object class="${className}">${statements.join('')}</object>`;
}

export function additions(...items: string[]): string {
  return items.map((item) => `<void method="add">${item}</void>`).join('');
}

/** Without its layout and its frame. */
export function compact(xml: string): string {
  return xml.replace(/<\?xml.*?\?>|<\/?java( [^>]*)?>|\n */g, '');
}

/** Removes the records of Java types from a graph, so that it compares with a literal. */
export function dataOf<T>(root: T): T {
  const parts = new Set<unknown>([root]);
  for (const part of parts) {
    if (typeof part !== 'object' || part === null) continue;
    Reflect.deleteProperty(part, '$java');
    const contents = part instanceof Map || part instanceof Set ? [...part.entries()].flat() : [];
    for (const inner of [...contents, ...Object.values(part)]) parts.add(inner);
  }
  return root;
}
