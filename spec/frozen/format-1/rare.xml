<archive objectArchive="true" format="1">
  <suids>
    <suid name="f.Base" value="9"/>
  </suids>
  <array objectID="1" length="3" annotation="kept">
    <object objectID="2" class="f.Base" suid="1" unit="cm">
      <note>of a hook</note>
      <string foreign="true">of a hook too</string>
      <number field="id">7</number>
    </object>
    <object objectREF="3"/>
    <object objectID="4" class="Temporal.PlainDate" form="text">2020-04-03</object>
  </array>
  <deferred>
    <undefined objectID="3"/>
  </deferred>
</archive>
