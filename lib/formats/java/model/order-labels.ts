import { keyFingerprint } from './item-matching.js';

// The metadata's `order` names an object's statements by these labels, so that the writer finds them again.

export const CREATION_LABEL = 'new';
export const CLEAR_LABEL = '[clear';

export const propertyLabel = (key: string): string => `.${key}`;
export const callLabel = (index: number): string => `(${index}`;
export const itemLabel = (index: number): string => `[${index}`;
export const removalLabel = (key: unknown): string => `[-${keyFingerprint(key)}`;

/** The labels of all a map's entries. Keys with the same fingerprint, such as objects, are counted. */
export function entryLabels(keys: readonly unknown[]): string[] {
  const counts = new Map<string, number>();
  return keys.map(keyFingerprint).map((fingerprint) => {
    const count = counts.get(fingerprint) ?? 0;
    counts.set(fingerprint, count + 1);
    return `[${count}:${fingerprint}`;
  });
}

export const isPropertyLabel = (label: string): boolean => label.startsWith('.');
export const isContentLabel = (label: string): boolean => label.startsWith('[');
