import fc from 'fast-check';

/** Has every type of node, text that is split by CDATA, two namespaces, and characters beyond the basic plane. */
export const MIXED_DOCUMENT = `<a xmlns:p="urn:p" xml:lang="en-GB" n="1">
  <b n="2" xml:id="x">3<!--note-->4</b>
  <div n=" 2.5 "><b>a<![CDATA[<b>]]>c</b><?mark here?><c n="-1"/><b n="2"><![CDATA[7]]></b></div>
  <p:b p:n="😀é" xml:lang="de"><c xml:id="y">😀a😀</c><c>  two   words </c><or>x y</or></p:b>
  <c n="">-0.5<b><b n="10">10</b></b><?other 2?></c>
</a>`;

const AXES = `child descendant descendant-or-self parent ancestor ancestor-or-self self following preceding
  following-sibling preceding-sibling`.split(/\s+/);
const TESTS = `* * b c div or node() node() text() comment() processing-instruction()
  processing-instruction('mark')`.split(/\s+/);

const oneOf = <T>(...choices: T[]) => fc.constantFrom(...choices);
const blank = oneOf('', '', '', ' ', '\n\t');
/** Tokens in order, with any blanks between them. */
const tokens = (...parts: Array<string | fc.Arbitrary<string>>) =>
  fc
    .tuple(...parts.flatMap((part) => [typeof part === 'string' ? fc.constant(part) : part, blank]))
    .map((pieces) => pieces.join(''));
const call = (name: string | fc.Arbitrary<string>, ...operands: Array<fc.Arbitrary<string>>) =>
  tokens(name, '(', ...operands.flatMap((operand, index) => (index > 0 ? [',', operand] : [operand])), ')');

/**
 * Valid XPath 1.0, by the type that it gives. It avoids where libxml2 departs from the standard: it prints
 * 15 digits and exponents, and takes no step from an attribute as the standard does. So divisors are powers
 * of two, and a step to an attribute ends its path.
 */
export const EXPRESSIONS = fc.letrec<Record<string, string>>((tie) => {
  const either = (leaf: fc.Arbitrary<string>, ...others: Array<fc.Arbitrary<string>>) =>
    fc.oneof({ maxDepth: 4, depthIdentifier: 'xpath', depthSize: 'medium' }, leaf, ...others);
  const [nodes, number, text, any] = [tie('nodes'), tie('number'), tie('text'), tie('any')];
  const plainStep = fc.oneof(
    oneOf('.', '..', ...TESTS),
    tokens(oneOf(...AXES), '::', oneOf(...TESTS)),
    tokens(oneOf(...AXES), '::', oneOf(...TESTS), oneOf('[1]', '[2]', '[last()]', '[position() > 1]')),
  );
  const start = oneOf('/', '//', './/', '//b/', '//*/', '//text()/', './', '//@n/../');
  return {
    any: fc.oneof(nodes, number, text, tie('boolean')),
    path: either(
      tokens(start, plainStep),
      tokens(tie('path'), oneOf('/', '//'), plainStep),
      tokens(start, oneOf(...AXES), '::', oneOf(...TESTS), '[', any, ']'),
      tokens('(', tie('path'), '|', tie('path'), ')'),
      tokens('(', tie('path'), ')', '[', any, ']'),
      call('id', oneOf("'y x'", '//or', "'none'")),
    ),
    nodes: fc.oneof(
      tie('path'),
      tokens(tie('path'), '/', oneOf('@*', '@n', 'attribute::node()')),
      oneOf('@n'),
    ),
    number: either(
      oneOf('0', '1', '2', '3.', '.5', '2.5', '(0 div 0)', '(1 div 0)', 'number()', 'string-length()'),
      call(oneOf('count', 'sum'), nodes),
      call(oneOf('number', 'floor', 'ceiling', 'round', 'string-length'), any),
      tokens('(', any, ')', oneOf('+', '-', '*', ' mod '), '(', any, ')'),
      tokens(number, oneOf(' + ', ' - ', ' * '), number),
      tokens('(', number, ' div ', oneOf('2', '-4', '0'), ')'),
      tokens('-', number),
    ),
    text: either(
      oneOf("''", "'2'", '" 10 "', "'😀'", "'a<b>c'", "'b'", 'name()', 'local-name()', 'normalize-space()'),
      call(oneOf('name', 'local-name', 'namespace-uri'), nodes),
      call(oneOf('string', 'normalize-space'), any),
      call(oneOf('concat', 'substring-before', 'substring-after'), any, any),
      call('substring', any, number),
      call('substring', any, number, number),
      call('translate', any, text, text),
    ),
    boolean: either(
      oneOf('true()', 'false()', "lang('EN')", "lang('de')"),
      tokens('(', any, ')', oneOf('=', '!=', '<', '<=', '>', '>='), '(', any, ')'),
      tokens('(', any, ')', oneOf('=', '!=', '<', '<=', '>', '>='), nodes),
      tokens(tie('boolean'), oneOf(' and ', ' or ', ' = ', ' < '), '(', any, ')'),
      call(oneOf('not', 'boolean'), any),
      call(oneOf('contains', 'starts-with'), any, any),
    ),
  };
});
