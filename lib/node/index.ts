export { load, save } from './files.js';
export type { FilePath } from './paths.js';
