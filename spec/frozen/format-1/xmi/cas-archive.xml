<archive objectArchive="true" format="1">
 <suids>
  <suid name="xmi.Cas" value="1"/>
  <suid name="xmi.TypeSystem" value="1"/>
  <suid name="xmi.View" value="1"/>
 </suids>
 <object objectID="1" class="xmi.Cas" form="delegate">
  <object field="typeSystem" custom="true" objectID="2" class="xmi.TypeSystem" form="delegate">
   <array field="types" custom="true" objectID="3" length="1">
    <object objectID="4">
     <string field="name">t.Token</string>
     <string field="supertype">uima.tcas.Annotation</string>
     <array field="features" objectID="5" length="5">
      <object objectID="6">
       <string field="name">lemma</string>
       <string field="range">uima.cas.String</string>
      </object>
      <object objectID="7">
       <string field="name">head</string>
       <string field="range">t.Token</string>
      </object>
      <object objectID="8">
       <string field="name">scores</string>
       <string field="range">uima.cas.FloatArray</string>
      </object>
      <object objectID="9">
       <string field="name">tags</string>
       <string field="range">uima.cas.StringList</string>
      </object>
      <object objectID="10">
       <string field="name">kids</string>
       <string field="range">uima.cas.FSArray</string>
       <boolean field="multipleReferencesAllowed">true</boolean>
      </object>
     </array>
    </object>
   </array>
  </object>
  <array field="views" custom="true" objectID="11" length="2">
   <object objectID="12" class="xmi.View">
    <object field="sofa" objectID="13">
     <string field="$type">uima.cas.Sofa</string>
     <number field="sofaNum">1</number>
     <string field="sofaID">_InitialView</string>
     <string field="mimeType">text</string>
     <null field="sofaArray"/>
     <string field="sofaString">Ada wrote</string>
     <null field="sofaURI"/>
    </object>
    <set field="members" objectID="14">
     <object objectID="15">
      <string field="$type">t.Token</string>
      <object field="sofa" objectREF="13"/>
      <number field="begin">0</number>
      <number field="end">3</number>
      <string field="lemma" escaped="true">\u0007</string>
      <object field="head" objectID="16">
       <string field="$type">t.Token</string>
       <object field="sofa" objectREF="13"/>
       <number field="begin">4</number>
       <number field="end">9</number>
       <null field="lemma"/>
       <null field="head"/>
       <null field="scores"/>
       <array field="tags" objectID="17" length="2">
        <string>verb</string>
        <string>past tense</string>
       </array>
       <array field="kids" objectID="18" length="2">
        <object objectREF="15"/>
        <null/>
        <string field="$type">uima.cas.FSArray</string>
       </array>
      </object>
      <array field="scores" objectID="19" length="2">
       <number>0.5</number>
       <number>1</number>
      </array>
      <null field="tags"/>
      <null field="kids"/>
      <string field="extra">kept</string>
     </object>
     <object objectREF="16"/>
     <object objectID="20">
      <string field="$type">u.Unknown</string>
      <string field="about">20</string>
     </object>
    </set>
    <object field="cas" objectREF="1"/>
   </object>
   <object objectID="21" class="xmi.View">
    <object field="sofa" objectID="22">
     <string field="$type">uima.cas.Sofa</string>
     <number field="sofaNum">2</number>
     <string field="sofaID">gloss</string>
     <null field="mimeType"/>
     <null field="sofaArray"/>
     <string field="sofaString">Ada schrieb</string>
     <null field="sofaURI"/>
    </object>
    <set field="members" objectID="23">
     <object objectID="24">
      <string field="$type">t.Token</string>
      <object field="sofa" objectREF="22"/>
      <number field="begin">4</number>
      <number field="end">11</number>
      <null field="lemma"/>
      <null field="head"/>
      <null field="scores"/>
      <null field="tags"/>
      <null field="kids"/>
     </object>
    </set>
    <object field="cas" objectREF="1"/>
   </object>
  </array>
  <set field="detached" custom="true" objectID="25">
   <object objectID="26">
    <string field="$type">t.Token</string>
    <object field="sofa" objectREF="13"/>
    <number field="begin">0</number>
    <number field="end">0</number>
    <string field="lemma">detached</string>
    <null field="head"/>
    <null field="scores"/>
    <null field="tags"/>
    <null field="kids"/>
   </object>
  </set>
  <object field="ledger" custom="true" objectID="27">
   <map field="ids" objectID="28">
    <entry>
     <object objectREF="13"/>
     <number>1</number>
    </entry>
    <entry>
     <object objectREF="15"/>
     <number>10</number>
    </entry>
    <entry>
     <object objectREF="16"/>
     <number>20</number>
    </entry>
    <entry>
     <object objectREF="20"/>
     <number>50</number>
    </entry>
    <entry>
     <object objectREF="22"/>
     <number>2</number>
    </entry>
    <entry>
     <object objectREF="24"/>
     <number>40</number>
    </entry>
    <entry>
     <object objectREF="26"/>
     <number>60</number>
    </entry>
    <entry>
     <object objectREF="18"/>
     <number>30</number>
    </entry>
   </map>
   <number field="lastId">60</number>
   <number field="mergePoint">60</number>
   <boolean field="isInStep">true</boolean>
   <string field="xmlVersion">1.1</string>
   <set field="tolerated" objectID="29">
    <string>t.Token:extra</string>
    <string>u.Unknown</string>
    <string>u.Unknown:about</string>
   </set>
  </object>
 </object>
</archive>