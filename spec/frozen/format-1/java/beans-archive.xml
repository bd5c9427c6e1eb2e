<archive objectArchive="true" format="1">
 <suids>
  <suid name="f.Choice" value="1"/>
 </suids>
 <array objectID="1" length="11" annotation="{&quot;items&quot;:[[&quot;&quot;,&quot;&quot;],[&quot;&quot;,&quot;&quot;],[&quot;&quot;,&quot;java.util.Vector&quot;],[&quot;&quot;,&quot;java.util.TreeMap&quot;],[&quot;&quot;,&quot;&quot;],[&quot;&quot;,&quot;&quot;],[&quot;&quot;,&quot;&quot;],[&quot;&quot;,&quot;&quot;],[&quot;&quot;,&quot;&quot;],[&quot;&quot;,&quot;&quot;],[&quot;&quot;,&quot;&quot;]]}">
  <object objectID="2">
   <string field="$class">f.Bean</string>
   <array field="$arguments" objectID="3" length="2" annotation="{&quot;parameters&quot;:[&quot;long&quot;,&quot;short&quot;]}">
    <bigint>7</bigint>
    <number>2</number>
   </array>
   <number field="power">1.5</number>
   <number field="Odd">1</number>
   <number field="x">1</number>
   <array field="parts" objectID="4" length="1" annotation="{&quot;type&quot;:&quot;?&quot;}">
    <string>first</string>
   </array>
   <array field="$calls" objectID="5" length="1">
    <object objectID="6">
     <string field="method">prepare</string>
     <array field="arguments" objectID="7" length="1" annotation="{&quot;parameters&quot;:[&quot;double&quot;]}">
      <number>2</number>
     </array>
    </object>
   </array>
   <string field="late">c</string>
   <string field="$java">{"types":{"power":"float","Odd":"byte","x":"int","parts":"?","late":"char"},"fields":{"x":"f.Base"},"turns":{"late":1}}</string>
  </object>
  <object objectID="8">
   <string field="$class">f.Holder</string>
   <array field="$calls" objectID="9" length="2">
    <object objectID="10">
     <string field="method">open</string>
     <array field="arguments" objectID="11" length="0"/>
     <array field="result" objectID="12" length="2" annotation="{&quot;type&quot;:&quot;?&lt;int&gt;&quot;,&quot;pauses&quot;:[[1,1]]}">
      <number>1</number>
      <number>2</number>
     </array>
    </object>
    <object objectID="13">
     <string field="method">flush</string>
     <array field="arguments" objectID="14" length="0"/>
    </object>
   </array>
  </object>
  <array objectID="15" length="2" annotation="{&quot;type&quot;:&quot;java.util.Vector&quot;,&quot;wrappers&quot;:[&quot;unmodifiableList&quot;],&quot;items&quot;:[[&quot;1&quot;,&quot;long&quot;],[&quot;2&quot;,&quot;float&quot;]]}">
   <bigint>1</bigint>
   <number>2</number>
  </array>
  <map objectID="16" annotation="{&quot;type&quot;:&quot;java.util.TreeMap&quot;,&quot;entries&quot;:[[&quot;'a&quot;,&quot;&quot;,&quot;short&quot;],[&quot;'b&quot;,&quot;&quot;,&quot;double&quot;]]}">
   <entry>
    <string>a</string>
    <number>1</number>
   </entry>
   <entry>
    <string>b</string>
    <number>2</number>
   </entry>
  </map>
  <object objectID="17">
   <string field="$class">f.Bag</string>
   <array field="$calls" objectID="18" length="2">
    <object objectID="19">
     <string field="method">reserve</string>
     <array field="arguments" objectID="20" length="1" annotation="{&quot;parameters&quot;:[&quot;int&quot;]}">
      <number>4</number>
     </array>
    </object>
    <object objectID="21">
     <string field="method">add</string>
     <array field="arguments" objectID="22" length="1" annotation="{&quot;parameters&quot;:[&quot;java.lang.String&quot;]}">
      <string>item</string>
     </array>
    </object>
   </array>
  </object>
  <array objectID="23" class="f.Choice" length="1" annotation="{&quot;cleared&quot;:true,&quot;types&quot;:{&quot;selected&quot;:&quot;int&quot;},&quot;pinned&quot;:[&quot;selected&quot;]}">
   <string>one</string>
   <number field="selected">0</number>
  </array>
  <object objectID="24">
   <string field="$class">f.Mode</string>
   <string field="$enum">FAST</string>
   <string field="$java">{"form":"valueOf"}</string>
  </object>
  <object objectID="25">
   <string field="$class">java.util.Arrays</string>
   <string field="$method">asList</string>
   <array field="$arguments" objectID="26" length="2" annotation="{&quot;parameters&quot;:[&quot;java.lang.String&quot;,&quot;java.lang.String&quot;]}">
    <string>x</string>
    <string>y</string>
   </array>
  </object>
  <array objectID="27" length="1" annotation="{&quot;type&quot;:&quot;java.util.ArrayList&lt;int&gt;&quot;,&quot;itemsTurn&quot;:1}">
   <number>1</number>
   <array field="$calls" objectID="28" length="2">
    <object objectID="29">
     <string field="method">ensureCapacity</string>
     <array field="arguments" objectID="30" length="1" annotation="{&quot;parameters&quot;:[&quot;int&quot;]}">
      <number>9</number>
     </array>
    </object>
    <object objectID="31">
     <string field="method">trimToSize</string>
     <array field="arguments" objectID="32" length="0"/>
    </object>
   </array>
  </array>
  <object objectID="33">
   <string field="$class">f.Path</string>
   <array field="$arguments" objectID="34" length="2" annotation="{&quot;parameters&quot;:[&quot;java.lang.String&quot;,&quot;java.lang.String&quot;],&quot;form&quot;:&quot;varargs&quot;}">
    <string>a</string>
    <string>b</string>
   </array>
  </object>
  <object objectID="35">
   <string field="$class">f.Spelt</string>
   <string field="URL">u</string>
   <string field="uRL">v</string>
   <number field="odd">1</number>
   <string field="$java">{"types":{"odd":"int"}}</string>
  </object>
 </array>
</archive>