<archive objectArchive="true" format="1" classNameAsTagName="true" fullClassName="true" fullClassNameAsAttribute="false">
  <suids>
    <suid name="f.Base" value="1"/>
    <suid name="f.Hooked" value="2"/>
    <suid name="map" value="1"/>
    <suid name="a_$[; \u0000" value="1" escaped="true"/>
    <suid name="External" value="1"/>
    <suid name="Delegated" value="1"/>
    <suid name="Computed" value="1850560561"/>
  </suids>
  <object objectID="1">
    <array field="literals" objectID="2" length="9">
      <null/>
      <undefined/>
      <boolean>false</boolean>
      <number>-0</number>
      <number>1000000000000000000000</number>
      <number>NaN</number>
      <number>-Infinity</number>
      <bigint>100000000000000000000</bigint>
      <symbol>s</symbol>
    </array>
    <array field="texts\u0009" objectID="3" escaped="true" length="4">
      <string/>
      <string escaped="true">\u0020</string>
      <string>R&amp;D &lt;é😀&gt;</string>
      <string escaped="true">\u0000\\\u000D\u2028\uD800</string>
    </array>
    <array field="named" objectID="4" length="2">
      <constant name="marker"/>
      <external name="live"/>
    </array>
    <array field="containers" objectID="5" length="4">
      <object objectID="6" prototype="null"/>
      <array objectID="7" length="3">
        <number index="1">1</number>
        <number field="a">2</number>
      </array>
      <map objectID="8">
        <entry>
          <number>1</number>
          <number>2</number>
        </entry>
      </map>
      <set objectID="9">
        <number>3</number>
      </set>
    </array>
    <array field="dates" objectID="10" length="2">
      <date objectID="11">1970-01-01T00:00:00.000Z</date>
      <date objectID="12">
        <string>NaN</string>
        <number field="a">1</number>
      </date>
    </array>
    <array field="others" objectID="13" length="4">
      <regexp objectID="14" flags="g" lastIndex="1">a</regexp>
      <boxed objectID="15" type="String">
        <string>a</string>
      </boxed>
      <url objectID="16">urn:a</url>
      <urlSearchParams objectID="17">a=1</urlSearchParams>
    </array>
    <error field="error" objectID="18" type="AggregateError">
      <string field="stack" property="hidden">at f</string>
      <string field="message" property="hidden">failed</string>
      <number field="cause" property="hidden">0</number>
      <array field="errors" property="hidden" objectID="19" length="1">
        <number>1</number>
      </array>
    </error>
    <array field="binary" objectID="20" length="5">
      <typedArray objectID="21" type="Uint8Array">
        <arrayBuffer objectID="22" maxByteLength="16">AQIDAAAAAAA=</arrayBuffer>
      </typedArray>
      <typedArray objectID="23" type="Int8Array" byteOffset="1" length="2">
        <object objectREF="22"/>
      </typedArray>
      <dataView objectID="24" byteOffset="2" length="3">
        <object objectREF="22"/>
      </dataView>
      <arrayBuffer objectID="25" type="SharedArrayBuffer">AA==</arrayBuffer>
      <buffer objectID="26">aGk=</buffer>
    </array>
    <array field="classes" objectID="27" length="6">
      <f.Hooked objectID="28">
        <superclass name="f.Base">
          <number field="id">7</number>
        </superclass>
        <string field="name">Ada</string>
        <endDefaultData/>
        <!--each type-->
        <boolean>true</boolean>
        <byte>1</byte>
        <short>2</short>
        <char>c</char>
        <int>3</int>
        <long>4</long>
        <float>0.5</float>
        <double>0.00000025</double>
        <string>s</string>
        <object field="self" custom="true" objectREF="28"/>
      </f.Hooked>
      <map_C objectID="29" extends="map">
        <entry>
          <string>a</string>
          <number>1</number>
        </entry>
        <int custom="true">1</int>
      </map_C>
      <a___S_Q_V_x0020_x0000 objectID="30" escaped="true" form="text">one string</a___S_Q_V_x0020_x0000>
      <External objectID="31" form="external">
        <number>1</number>
      </External>
      <Delegated objectID="32" form="delegate">
        <number>2</number>
      </Delegated>
      <Computed objectID="33">
        <number field="b" property="own">2</number>
        <absent field="a"/>
      </Computed>
    </array>
  </object>
</archive>
