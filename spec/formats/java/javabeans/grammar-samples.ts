import { inJava } from './samples.js';

const BEAN = 'class="Judge$Bean"';

/** Documents with what XMLDecoder reads and XMLEncoder never writes. */
export const GRAMMAR_SAMPLES: Record<string, string> = Object.fromEntries(
  Object.entries({
    literals: `<int>0x1F</int><int>#ff</int><int>-017</int><long>+5</long><byte>-0x80</byte><true/><false/>
      <boolean>TRUE</boolean><float> 1f </float><double>0x1.8p1</double><double>.5D</double><char code="65"/>`,
    nestedText: `<int id="n">4</int><string>a<var idref="n"/><double>2</double><null/><char code="#0"/>z</string>
      <int>1<string>2</string></int>`,
    variables: `<string id="s">one</string><var idref="s"/><string id="s">two</string><var id="t" idref="s"/>
      <object idref="t"/><null id="nothing"/><var idref="nothing"/>`,
    newElement: `<new ${BEAN}><property name="text"><string>a</string></property></new>
      <new id="b" class="Judge$Money"><long>1</long><string>USD</string></new><var idref="b"/><var idref="b"/>`,
    methodElement: `<object ${BEAN}><method name="mark"><int>1</int><long>2</long></method>
      <method name="spawn" id="child"><property name="whole"><int>1</int></property></method></object>
      <var idref="child"/><method class="java.util.Arrays" name="asList"><float>1</float><float>2</float></method>`,
    fieldElement: `<object ${BEAN}><field name="count"><int>3</int></field>
      <field name="notes"><void method="add"><short>1</short></void></field></object>
      <field ${BEAN} name="NONE"/><field ${BEAN} name="log"><string>set</string></field>`,
    propertyElement: `<object ${BEAN}><property name="slots" index="1"><int>5</int></property>
      <property name="items" id="items"><property index="0"><string>new</string></property></property></object>
      <var idref="items"/>`,
    arrays: `<array><int>1</int><string>s</string></array><array class="double"><int>1</int></array>
      <array class="[I" length="1"><void index="0"><array class="int"><int>2</int></array></void></array>
      <array id="a" class="long" length="2"/><void idref="a"><void index="1"><long>3</long></void></void>`,
    accessorsAsMethods: `<object ${BEAN}><void method="setURL"><string>u</string></void>
      <void method="getItems"><void method="add"><char>c</char></void></void>
      <void property="Text"><string>t</string></void></object>`,
    order: `<object ${BEAN}><void property="text"><string>a</string></void>
      <void method="mark"><array/></void><void property="text"><string>b</string></void>
      <void method="mark"><array/></void><void property="text"><string>c</string></void></object>`,
    listEdits: `<object class="java.util.ArrayList"><int>10</int><void method="add"><int>1</int></void>
      <void method="add"><int>0</int><long>2</long></void><void method="add"><float>3</float></void>
      <void index="1"><string>x</string></void></object>`,
    returnsToAList: `<object ${BEAN} id="b"><void field="notes" id="notes"><void method="add"><int>1</int></void></void>
      <void method="spawn"/><void idref="notes"><void method="add"><int>2</int></void></void>
      <void method="mark"><array/></void><void field="notes"><void method="add"><object idref="b"/></void></void></object>`,
    emptiesAfterACall: `<object ${BEAN}><void field="notes"><void method="add"><int>1</int></void></void>
      <void method="spawn"/><void field="notes"><void method="clear"/><void method="add"><int>2</int></void></void>
      <void method="spawn"/><void field="notes"><void method="add"><int>3</int></void></void></object>`,
    filledLater: `<object ${BEAN}><void field="notes" id="notes"/></object><object idref="notes"/>
      <void idref="notes"><void method="add"><float>1</float></void></void>`,
    timeSetAgain: `<object class="java.util.Date"><long>1</long><void property="time"><long>5000</long></void></object>`,
    callPutOff: `<object ${BEAN} id="b"><void method="spawn"><void idref="b"><void method="mark"><array/></void></void>
      <void property="text"><string>later</string></void></void></object>`,
    copies: `<object id="l" class="java.util.Vector"><void method="add"><long>1</long></void></object>
      <object class="java.util.TreeSet"><object idref="l"/></object>
      <object class="java.util.Collections" method="unmodifiableList"><object idref="l"/></object>
      <object class="java.util.TreeMap"><object class="java.lang.String" field="CASE_INSENSITIVE_ORDER"/>
      <void method="put"><string>a</string><int>1</int></void><void method="put"><string>B</string><int>2</int></void></object>`,
    boxes: `<object class="java.lang.Long"><string>12</string></object><object class="java.lang.Boolean" field="TRUE"/>
      <object class="java.lang.Short" method="valueOf"><short>3</short></object><object class="java.lang.Integer" field="TYPE"/>
      <object class="java.lang.Integer" field="MAX_VALUE"/><object class="java.util.Collections" field="EMPTY_MAP"/>
      <object class="Judge$Mode" method="valueOf"><string>FAST</string></object>
      <object class="java.math.BigDecimal"><string>1.50</string></object>`,
    enumCollections: `<object class="java.util.EnumSet" method="noneOf"><class>Judge$Mode</class>
      <void method="add"><object class="Judge$Mode" field="SLOW"/></void></object>
      <object class="java.util.EnumMap"><class>Judge$Mode</class>
      <void method="put"><object class="Judge$Mode" field="FAST"/><float>1</float></void></object>`,
    statics: `<void ${BEAN} method="record"><string>a</string></void>
      <object ${BEAN}><void ${BEAN} method="record"><string>b</string></void></object>
      <void ${BEAN} id="late"/><void idref="late"><void property="big"><long>1</long></void></void><object idref="late"/>`,
    owner: `<void property="owner"><void property="text"><string>o</string></void><void method="spawn" id="child"/></void>
      <object idref="child"/><object property="owner"/>`,
    onStrings: `<string id="s">ab</string>
      <void idref="s"><void method="concat" id="longer"><string>c</string></void></void><object idref="longer"/>`,
    sharedField: `<void ${BEAN} method="getField" id="f"><string>count</string></void><object ${BEAN} id="b"/>
      <void idref="f"><void method="set"><object idref="b"/><int>6</int></void></void>`,
  }).map(([name, body]) => [name, inJava(body)]),
);
