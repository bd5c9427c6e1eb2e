const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/**
 * The value of a plain decimal within a text. A double holds 15 digits exactly, and their power of ten too, so one
 * division gives the right result. That is quicker than cutting the digits out for `Number`.
 */
export function decimalAt(text: string, start: number, end: number): number {
  if (end - start > 15) return Number(text.slice(start, end));
  const isNegative = text.charCodeAt(start) === MINUS;
  let digits = 0;
  let scale = 0;
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    const code = text.charCodeAt(at);
    scale = code === POINT ? 1 : scale * 10;
    if (code !== POINT) digits = digits * 10 + code - ZERO;
  }
  const value = scale === 0 ? digits : digits / scale;
  return isNegative ? -value : value;
}
