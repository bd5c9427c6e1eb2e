export type { FilePath } from './files/file-paths.js';
export { type LoadOptions, load, loadSync, type SaveOptions, save, saveSync } from './files/save-load.js';
export type { PreferenceChange, PreferenceNode } from './preferences/preference-node.js';
export { openPreferences, type Preferences } from './preferences/preferences.js';
export type { PreferencesFormat, PreferencesOptions } from './preferences/preferences-options.js';
export { verify } from './verify.js';
