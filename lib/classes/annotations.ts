/**
 * What a foreign format knows about an object that its value does not say, such as which Java list an
 * array was. An archive carries it as the `annotation` attribute. Printable ASCII only.
 */
export const annotations = new WeakMap<object, string>();
