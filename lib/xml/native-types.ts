import type { Document, DomNode, Element, XmlInput } from './dom.js';

// A reader or a writer gives back nodes of the DOM that it was given, and these types say so. `N` is that DOM's
// `Node` type. A browser's nodes keep xmldom's types as well, which programs may have relied on. `N` stands only
// before `extends`, so that a plain `XmlWriter` and an `XmlWriter<Node>` can be assigned to each other.

/** The browser's type of that name, in a program that is compiled with the `dom` library. */
type Native<Name extends string, Otherwise = unknown> =
  typeof globalThis extends Record<Name, { prototype: infer T }> ? T : Otherwise;

/** A node from which the compiler can learn `N`. */
export type NodeIn<N> = DomNode & { getRootNode?(options: never): N };
export type SourceIn<N> = NodeIn<N> | XmlInput;

export type ElementIn<N> = N extends Native<'Node', never> ? AnyElement : Element;
export type DocumentIn<N> = N extends Native<'Node', never> ? AnyDocument : Document;

/** The two disagree on `ownerDocument`. Unless it is set aside, their intersection is `never`. */
type AnyDocument = Native<'Document'> & Document & { readonly ownerDocument: never };

/** A callback that is given this may declare either type. */
export type AnyElement = Native<'Element'> & Element;
