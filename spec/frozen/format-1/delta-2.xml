<archive objectArchive="true" format="1" chain="1r3isxgm1g4id" sequence="2" released="3-4" renewed="2" checksum="6b528c9f02b85b4a">
  <suids/>
  <object objectREF="1"/>
  <deferred>
    <object objectID="1">
      <object field="sealed" objectREF="2"/>
      <null field="gone"/>
      <number field="n">2</number>
    </object>
    <object objectID="2">
      <number field="n">2</number>
    </object>
  </deferred>
</archive>
