<archive objectArchive="true" format="1">
 <suids>
  <suid name="f.Unit" value="1"/>
  <suid name="f.Label" value="1"/>
 </suids>
 <array objectID="1" length="3" annotation="{&quot;type&quot;:&quot;java.util.ArrayList&quot;}">
  <object objectID="2" class="f.Unit" form="delegate" annotation="{&quot;attributes&quot;:[&quot;symbol&quot;],&quot;form&quot;:&quot;factory&quot;}">
   <string field="symbol" custom="true">mm</string>
  </object>
  <object objectID="3" class="f.Label" form="text" annotation="{&quot;form&quot;:&quot;content&quot;}">north</object>
  <object objectID="4">
   <string field="$class">f.Bean</string>
   <number field="lineWidth">1.5</number>
   <string field="$java">{"types":{"lineWidth":"java.lang.Float"},"spellings":{"lineWidth":"lineWidth"}}</string>
  </object>
 </array>
</archive>