/** Queries for `QUERIED_ARCHIVE`. They cover every axis, with and without positions, and every kind of result. */
export const QUERIES: readonly string[] = [
  ...[
    'ancestor',
    'ancestor-or-self',
    'attribute',
    'child',
    'descendant',
    'descendant-or-self',
    'following',
    'following-sibling',
    'parent',
    'preceding',
    'preceding-sibling',
    'self',
  ].flatMap((axis) => [
    `//*[@objectID = 3]/${axis}::*`,
    `//*[@objectID]/${axis}::*`,
    `//*[@field]/${axis}::*[1]`,
    `//object/${axis}::*[2]`,
    `//object/${axis}::*[last()]`,
    `//object/${axis}::*[@field][position() < 3][@objectID]`,
    `count(//number/${axis}::node())`,
    `//*[${axis}::string]`,
  ]),
  'count(//object/namespace::*)',
  'name(//object/namespace::xml)',
  'string(//object/namespace::*[1])',
  '//@field/..',
  '//@class/ancestor::*',
  '//@objectREF/preceding::number',
  '/archive/array/object[2]/*',
  '/*',
  '//archive',
  '//object[1]',
  '(//object)[1]',
  '(//object)[last()]/@*',
  '//array//object[@class][2]//text()',
  '//string | //number | //*[@objectID = 2]',
  '(//number | //@class)[position() mod 2 = 0]',
  '//*[@objectID = //@objectREF]',
  '//*[@objectID != //@objectREF]',
  '//number[. > //number]',
  '//*[count(*) - 1]',
  '//*[string-length() = 3]',
  '//*[not(position() = last())]',
  "//string[starts-with(., 'A') or contains(., '&')]",
  '//comment()',
  '//processing-instruction()',
  "//processing-instruction('mark')",
  'sum(//number)',
  'string(/)',
  'normalize-space(//object)',
  "concat(name(//*[@class]), ':', local-name(//@class))",
  'count(//*) div 4',
  '-//number[. = 2]',
  'boolean(//date)',
  '//nothing',
  '//*[@objectID = (//@objectREF | //@length)[. > 2]]',
  '//*[count(//number[. > 1] | .) = 2]',
  "//*[concat(name(), count(//number)) = 'string3']",
  '//*[count(//object[1]) > position()]',
];

export const QUERIED_ARCHIVE =
  '<archive objectArchive="true" format="1"><suids><suid name="Account" value="1"/></suids>' +
  '<array objectID="1" length="4"><!--accounts-->' +
  '<object objectID="2" class="Account"><superclass name="Entity"><number field="id">1</number></superclass>' +
  '<string field="owner">Ada</string><object field="partner" objectID="3" class="Account">' +
  '<superclass name="Entity"><number field="id">2</number></superclass>' +
  '<string field="owner">R&amp;D</string><object field="partner" objectREF="2"/></object></object>' +
  '<object objectREF="3"/><?mark here?>' +
  '<object objectID="4" class="Account"><number field="id">3.5</number><null field="partner"/></object>' +
  '<map objectID="5"><entry><string>key</string><object objectREF="4"/></entry></map></array></archive>';
