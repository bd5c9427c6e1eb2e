<?xml version="1.0" encoding="UTF-8"?>
<preferences EXTERNAL_XML_VERSION="1.0">
  <root type="user">
    <map>
      <entry key="title" value=" a &lt;b&gt; &amp; &quot;c&quot;&#10;"/>
      <entry key="control" value="&lt;archive objectArchive=&quot;true&quot; format=&quot;1&quot;&gt;&lt;suids/&gt;&lt;string escaped=&quot;true&quot;&gt;a\u0000b&lt;/string&gt;&lt;/archive&gt;"/>
      <entry key="since" value="86400000"/><!--types: value=Date-->
      <entry key="key" value="AQL/"/><!--types: value=Uint8Array-->
      <entry key="nothing" value="&lt;archive objectArchive=&quot;true&quot; format=&quot;1&quot;&gt;&lt;suids/&gt;&lt;null/&gt;&lt;/archive&gt;"/>
      <entry key="recent" value="&lt;archive objectArchive=&quot;true&quot; format=&quot;1&quot;&gt;&lt;suids&gt;&lt;suid name=&quot;f.Unit&quot; value=&quot;1&quot;/&gt;&lt;/suids&gt;&lt;array objectID=&quot;1&quot; length=&quot;3&quot;&gt;&lt;object objectID=&quot;2&quot;&gt;&lt;number field=&quot;n&quot;&gt;1&lt;/number&gt;&lt;/object&gt;&lt;object objectREF=&quot;2&quot;/&gt;&lt;map objectID=&quot;3&quot;&gt;&lt;entry&gt;&lt;string&gt;a&lt;/string&gt;&lt;object objectID=&quot;4&quot; class=&quot;f.Unit&quot; form=&quot;delegate&quot;&gt;&lt;string field=&quot;symbol&quot; custom=&quot;true&quot;&gt;mm&lt;/string&gt;&lt;/object&gt;&lt;/entry&gt;&lt;/map&gt;&lt;/array&gt;&lt;/archive&gt;"/>
      <beanObject key="bean">
        <object class="f.Bean">
          <void property="name">
            <string>one</string>
          </void>
          <void property="size">
            <int>2</int>
          </void>
        </object>
      </beanObject>
      <beanCollection key="servers" class="f.Server">
        <bean port="1"/>
      </beanCollection>
    </map>
    <node name="ui">
      <map>
        <entry key="isDark" value="true"/><!--types: value=boolean-->
      </map>
      <node name="window">
        <map>
          <entry key="width" value="800"/><!--types: value=number-->
          <entry key="scale" value="-0.25"/><!--types: value=number-->
        </map>
      </node>
    </node>
    <node name="ids">
      <map>
        <entry key="last" value="4611686018427387904"/><!--types: value=bigint-->
        <entry key="huge" value="1000000000000000000000000000000"/><!--types: value=bigint-->
      </map>
    </node>
  </root>
</preferences>
