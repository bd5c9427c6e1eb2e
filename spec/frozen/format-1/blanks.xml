<archive objectArchive="true" format="1" escapeBlanks="true">
  <suids/>
  <object objectID="1">
    <string field="\u0020a\u0020\u0020b" escaped="true">\u0020c\u000A</string>
    <string field="\u003007" escaped="true">one te<!---->xt</string>
  </object>
</archive>
