/** The shortest decimal that reads back as `value`, with no exponent, since XPath 1.0 has none. */
export function printNumber(value: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const text = `${value}`;
  const magnitude = Math.abs(value);
  if ((magnitude >= 1e-6 && magnitude < 1e21) || !Number.isFinite(value)) return text;
  const [mantissa = '', exponent] = `${magnitude}`.split('e');
  const digits = mantissa.replace('.', '');
  const power = Number(exponent);
  return (
    (value < 0 ? '-' : '') +
    (power < 0 ? `0.${'0'.repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, '0'))
  );
}
