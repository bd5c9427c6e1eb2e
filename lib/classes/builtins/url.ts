import { type Builtin, intrinsic } from './builtin.js';

const hrefOf = (url: URL): string => intrinsic(URL, 'href', url);
const queryOf = (parameters: URLSearchParams): string => URLSearchParams.prototype.toString.call(parameters);

const urlBuiltin: Builtin<URL> = {
  tag: 'url',
  name: 'URL',
  type: URL,
  holds: 'text',
  describe: (url) => ({ text: hrefOf(url) }),
  argumentsFor: (saved) => [saved.text().trim()],
  needsArguments: true,
  copy: (target, source) => Reflect.set(URL.prototype, 'href', hrefOf(source), target),
  clone: (url) => new URL(hrefOf(url)),
};

const searchParamsBuiltin: Builtin<URLSearchParams> = {
  tag: 'urlSearchParams',
  name: 'URLSearchParams',
  type: URLSearchParams,
  holds: 'text',
  describe: (parameters) => ({ text: queryOf(parameters) }),
  argumentsFor: (saved) => [saved.text().trim()],
  copy(target, source) {
    const { append, delete: remove, keys } = URLSearchParams.prototype;
    for (const key of new Set(keys.call(target))) remove.call(target, key);
    for (const [key, value] of new URLSearchParams(queryOf(source))) append.call(target, key, value);
  },
  clone: (parameters) => new URLSearchParams(queryOf(parameters)),
};

export const urlBuiltins: Builtin[] = [urlBuiltin, searchParamsBuiltin];
