export { load, save } from './files.js';
export type { FilePath } from './paths.js';
export type { PreferenceChange, PreferenceNode } from './preferences/node.js';
export type { PreferencesFormat, PreferencesOptions } from './preferences/options.js';
export { openPreferences, type Preferences } from './preferences/store.js';
