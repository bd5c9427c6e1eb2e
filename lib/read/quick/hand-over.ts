/** Thrown at anything that the quick reader does not take. It says nothing about the archive. */
const HAND_OVER = Symbol('hand over');

export function handOver(): never {
  throw HAND_OVER;
}
