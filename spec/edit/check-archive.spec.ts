import assert from 'node:assert/strict';
import { test } from 'uvu';
import { XmlArchiveError, XmlEditor } from '../../lib/index.js';
import { CASES } from '../support/cases.js';
import { editorOf } from '../support/editing.js';
import { archive } from '../support/round-trip.js';

const problemsOf = (values: string, options = {}) => new XmlEditor(archive(values), options).check();

test('finds nothing in what the writer writes, in any layout', () => {
  const layouts = [
    {},
    { indent: 2, namespace: { uri: 'urn:a' } },
    { classNameAsTagName: true },
    { classNameAsTagName: true, fullClassName: true, fullClassNameAsAttribute: false },
    { fullClassNameAsAttribute: false },
  ];
  for (const layout of layouts) {
    const values = CASES.filter(({ name }) => name !== 'many escapes').map(({ make }) => make());
    assert.deepEqual(editorOf(values, layout).check().map(String), []);
  }
});

test('returns every problem in document order, each with its line, its path and a remedy', () => {
  const problems = problemsOf(`<object objectID="1">
    <object field="a" objectREF="9"/>
    <array field="b" objectID="1" length="2"><null/>
      <number>1,5</number></array>
    <map field="c"><entry><string>k</string><date>03/04/2020</date></entry></map>
    <strng field="unit price"/>
  </object>`);
  assert.deepEqual(
    problems.map(({ code, line, path }) => [code, line, path]),
    [
      ['DANGLING_REFERENCE', 2, 'a'],
      ['DUPLICATE_ID', 3, 'b'],
      ['BAD_LITERAL', 4, 'b[1]'],
      ['BAD_LITERAL', 5, 'c.values()[0]'],
      ['BAD_STRUCTURE', 6, '["unit price"]'],
    ],
  );
  assert.ok(problems.every((problem) => problem instanceof XmlArchiveError && problem.remedy));
});

test('finds each kind of fault, once', () => {
  const faults: Array<[string, string, RegExp]> = [
    ['<byte>200</byte>', 'BAD_LITERAL', /-128 to 127/],
    ['<boolean>yes</boolean>', 'BAD_LITERAL', /true or false/],
    ['<null>0</null>', 'BAD_LITERAL', /no text/],
    ['<string escaped="true">\\q</string>', 'BAD_LITERAL', /backslash/],
    ['<null field="\\" escaped="true"/>', 'BAD_LITERAL', /backslash/],
    ['<regexp>(</regexp>', 'BAD_LITERAL', /RegExp/],
    ['<url>no url</url>', 'BAD_LITERAL', /URL/],
    ['<dataView><arrayBuffer>*</arrayBuffer></dataView>', 'BAD_LITERAL', /Base64/],
    ['<dataView length="9"><arrayBuffer>AA==</arrayBuffer></dataView>', 'BAD_LITERAL', /DataView/],
    ['<dataView><object objectREF="5"/></dataView>', 'DANGLING_REFERENCE', /"5"/],
    ['<dataView/>', 'WRONG_TYPE', /arrayBuffer/],
    ['<boxed type="Number"><string/></boxed>', 'WRONG_TYPE', /boxed Number/],
    ['<error type="Function"/>', 'BAD_STRUCTURE', /type="Function"/],
    ['<array length="3"><null/></array>', 'BAD_STRUCTURE', /length="3", but its items make 1/],
    ['<array length="2"><null index="2"/></array>', 'BAD_STRUCTURE', /its items make 3/],
    ['<array><null index="2"/><null index="2"/></array>', 'BAD_STRUCTURE', /out of order/],
    ['<array length="4000000000"/>', 'LIMIT_EXCEEDED', /limits.length/],
    ['<arrayBuffer maxByteLength="9000000000"/>', 'LIMIT_EXCEEDED', /limits.size/],
    ['<object><null/></object>', 'BAD_STRUCTURE', /<null> has no meaning here/],
    ['<object><note/></object>', 'BAD_STRUCTURE', /<note> has no meaning here/],
    ['<object>stray</object>', 'BAD_STRUCTURE', /stray text "stray"/],
    ['stray', 'BAD_STRUCTURE', /<archive> holds/],
    ['<object><null field="a"/><null field="a"/></object>', 'BAD_STRUCTURE', /field "a" twice/],
    ['<object class="A"><superclass/></object>', 'BAD_STRUCTURE', /no name/],
    ['<object class="A" form="other"/>', 'BAD_STRUCTURE', /form="other"/],
    ['<object objectID="1" objectREF="1"/>', 'BAD_STRUCTURE', /both/],
    ['<set objectID="1"><object objectREF="1"><null/></object></set>', 'BAD_STRUCTURE', /<null>/],
    ['<set><number>1</number><int>+1</int></set>', 'BAD_STRUCTURE', /member twice/],
    ['<map><entry><null/></entry></map>', 'BAD_STRUCTURE', /lacks its key or its value/],
    ['<map><entry><null/><null/><null/></entry></map>', 'BAD_STRUCTURE', /<null>/],
    [`<map>${'<entry><null/><null/></entry>'.repeat(2)}</map>`, 'BAD_STRUCTURE', /key twice/],
    ['<array><entry/></array>', 'BAD_STRUCTURE', /<entry>/],
    ['<string><null/></string>', 'BAD_STRUCTURE', /<null>/],
    ['<set objectID="1"><string objectREF="1"/></set>', 'BAD_STRUCTURE', /cannot be a reference/],
    ['<array><null field="length"/></array>', 'BAD_STRUCTURE', /<null>/],
    ['<deferred objectID="1"/>', 'BAD_STRUCTURE', /no identity/],
    ['<constant/>', 'BAD_STRUCTURE', /no name/],
    ['<suids><suid name="A"/></suids>', 'BAD_STRUCTURE', /lacks its name or its value/],
    [
      '<suids><suid name="A" value="1"/><suid name="A" value="2"/></suids>',
      'BAD_STRUCTURE',
      /second version/,
    ],
    ['<deferred><null/></deferred>', 'BAD_STRUCTURE', /<null>/],
    ['<archive objectArchive="true"><object objectREF="1"/></archive>', 'BAD_STRUCTURE', /<archive>/],
  ];
  for (const [values, code, message] of faults) {
    const problems = problemsOf(values);
    assert.deepEqual(
      problems.map((problem) => problem.code),
      [code],
      values,
    );
    assert.match(problems[0].message, message);
  }
});

test('passes what a hook or a careful hand may write', () => {
  const sound = [
    '<object class="Unknown" unit="mm"><note><number>x</number></note><int> 5 </int></object>',
    '<array><x:y xmlns:x="urn:x" objectREF="9"/><number foreign="true">x</number></array>',
    '<set><object/><object/></set>',
    '<object objectREF="later"/><!-- c --><array objectID="later" length="3"/>',
    '<dataView><external name="memory"/></dataView>',
    '<null field="a"/><null field="a"/>',
  ];
  for (const values of sound) assert.deepEqual(problemsOf(values).map(String), [], values);
});

test('sees the DOM as it is now, and changes nothing', () => {
  const editor = editorOf([1]);
  editor.select('//number')[0].textContent = 'one';
  const before = editor.toString();
  assert.equal(editor.check().length, 1);
  assert.equal(editor.toString(), before);
  editor.set('//number', 1);
  assert.deepEqual(editor.check(), []);
});

test.run();
