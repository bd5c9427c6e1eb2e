import { Unit } from './java-classes.js';

/** What each frozen file of preferences holds, by path. */
export function settings(): Record<string, unknown> {
  const shared = { n: 1 };
  return {
    title: ' a <b> & "c"\n',
    control: 'a\0b',
    'ui/window/width': 800,
    'ui/window/scale': -0.25,
    'ui/isDark': true,
    'ids/last': 2n ** 62n,
    'ids/huge': 10n ** 30n,
    since: new Date(86_400_000),
    key: Uint8Array.of(1, 2, 255),
    nothing: null,
    recent: [shared, shared, new Map([['a', new Unit('mm')]])],
    bean: { $class: 'f.Bean', name: 'one', size: 2 },
    servers: [{ $class: 'f.Server', port: '1' }],
  };
}
