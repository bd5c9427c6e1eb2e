<archive objectArchive="true" format="1" chain="1r3isxgm1g4id" sequence="1" checksum="3a18c89db1ef4e60">
  <suids/>
  <object objectREF="1"/>
  <deferred>
    <object objectID="1">
      <object field="sealed" objectREF="2"/>
      <object field="gone" objectREF="3"/>
      <number field="n">1</number>
    </object>
    <object objectID="2">
      <number field="n">1</number>
    </object>
    <array objectID="3" length="1">
      <object objectREF="4"/>
    </array>
    <object objectID="4"/>
  </deferred>
</archive>
