<a:archive xmlns:a="urn:example" objectArchive="true" format="1" name="state" ignoreSerializable="true" omitDefaults="true">
  <a:object objectID="1">
    <a:array field="literals" objectID="2" length="9">
      <a:null/>
      <a:undefined/>
      <a:boolean>false</a:boolean>
      <a:number>-0</a:number>
      <a:number>1000000000000000000000</a:number>
      <a:number>NaN</a:number>
      <a:number>-Infinity</a:number>
      <a:bigint>100000000000000000000</a:bigint>
      <a:symbol>s</a:symbol>
    </a:array>
    <a:array field="texts\u0009" objectID="3" escaped="true" length="4">
      <a:string/>
      <a:string escaped="true">\u0020</a:string>
      <a:string>R&amp;D &lt;é😀&gt;</a:string>
      <a:string escaped="true">\u0000\\\u000D\u2028\uD800</a:string>
    </a:array>
    <a:array field="named" objectID="4" length="2">
      <a:constant name="marker"/>
      <a:external name="live"/>
    </a:array>
    <a:array field="containers" objectID="5" length="4">
      <a:object objectID="6" prototype="null"/>
      <a:array objectID="7" length="3">
        <a:number index="1">1</a:number>
        <a:number field="a">2</a:number>
      </a:array>
      <a:map objectID="8">
        <a:entry>
          <a:number>1</a:number>
          <a:number>2</a:number>
        </a:entry>
      </a:map>
      <a:set objectID="9">
        <a:number>3</a:number>
      </a:set>
    </a:array>
    <a:array field="dates" objectID="10" length="2">
      <a:date objectID="11">1970-01-01T00:00:00.000Z</a:date>
      <a:date objectID="12">
        <a:string>NaN</a:string>
        <a:number field="a">1</a:number>
      </a:date>
    </a:array>
    <a:array field="others" objectID="13" length="4">
      <a:regexp objectID="14" flags="g" lastIndex="1">a</a:regexp>
      <a:boxed objectID="15" type="String">
        <a:string>a</a:string>
      </a:boxed>
      <a:url objectID="16">urn:a</a:url>
      <a:urlSearchParams objectID="17">a=1</a:urlSearchParams>
    </a:array>
    <a:error field="error" objectID="18" type="AggregateError">
      <a:string field="stack" property="hidden">at f</a:string>
      <a:string field="message" property="hidden">failed</a:string>
      <a:number field="cause" property="hidden">0</a:number>
      <a:array field="errors" property="hidden" objectID="19" length="1">
        <a:number>1</a:number>
      </a:array>
    </a:error>
    <a:array field="binary" objectID="20" length="5">
      <a:typedArray objectID="21" type="Uint8Array">
        <a:arrayBuffer objectID="22" maxByteLength="16">AQIDAAAAAAA=</a:arrayBuffer>
      </a:typedArray>
      <a:typedArray objectID="23" type="Int8Array" byteOffset="1" length="2">
        <a:object objectREF="22"/>
      </a:typedArray>
      <a:dataView objectID="24" byteOffset="2" length="3">
        <a:object objectREF="22"/>
      </a:dataView>
      <a:arrayBuffer objectID="25" type="SharedArrayBuffer">AA==</a:arrayBuffer>
      <a:buffer objectID="26">aGk=</a:buffer>
    </a:array>
    <a:array field="classes" objectID="27" length="6">
      <a:object objectID="28" class="f.Hooked">
        <a:superclass name="f.Base">
          <a:number field="id">7</a:number>
        </a:superclass>
        <a:string field="name">Ada</a:string>
        <a:endDefaultData/>
        <!--each type-->
        <a:boolean>true</a:boolean>
        <a:byte>1</a:byte>
        <a:short>2</a:short>
        <a:char>c</a:char>
        <a:int>3</a:int>
        <a:long>4</a:long>
        <a:float>0.5</a:float>
        <a:double>0.00000025</a:double>
        <a:string>s</a:string>
        <a:object field="self" custom="true" objectREF="28"/>
      </a:object>
      <a:map objectID="29" class="map">
        <a:entry>
          <a:string>a</a:string>
          <a:number>1</a:number>
        </a:entry>
        <a:int custom="true">1</a:int>
      </a:map>
      <a:object objectID="30" class="a_$[; \u0000" escaped="true" form="text">one string</a:object>
      <a:object objectID="31" class="External" form="external">
        <a:number>1</a:number>
      </a:object>
      <a:object objectID="32" class="Delegated" form="delegate">
        <a:number>2</a:number>
      </a:object>
      <a:object objectID="33" class="Computed">
        <a:number field="b" property="own">2</a:number>
        <a:absent field="a"/>
      </a:object>
    </a:array>
  </a:object>
  <a:suids>
    <a:suid name="f.Base" value="1"/>
    <a:suid name="f.Hooked" value="2"/>
    <a:suid name="map" value="1"/>
    <a:suid name="a_$[; \u0000" value="1" escaped="true"/>
    <a:suid name="External" value="1"/>
    <a:suid name="Delegated" value="1"/>
    <a:suid name="Computed" value="1850560561"/>
  </a:suids>
</a:archive>
