<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE preferences SYSTEM "http://java.sun.com/dtd/preferences.dtd">
<preferences EXTERNAL_XML_VERSION="1.0">
  <root type="user">
    <map>
      <entry key="title" value=" a &lt;b&gt; &amp; &quot;c&quot;&#10;"/>
      <entry key="control" value="&lt;archive objectArchive=&quot;true&quot; format=&quot;1&quot;&gt;&lt;suids/&gt;&lt;string escaped=&quot;true&quot;&gt;a\u0000b&lt;/string&gt;&lt;/archive&gt;"/>
      <entry key="since" value="86400000"/><!--types: value=Date-->
      <entry key="key" value="AQL/"/><!--types: value=Uint8Array-->
      <entry key="nothing" value="&lt;archive objectArchive=&quot;true&quot; format=&quot;1&quot;&gt;&lt;suids/&gt;&lt;null/&gt;&lt;/archive&gt;"/>
      <entry key="recent" value="&lt;archive objectArchive=&quot;true&quot; format=&quot;1&quot;&gt;&lt;suids&gt;&lt;suid name=&quot;f.Unit&quot; value=&quot;1&quot;/&gt;&lt;/suids&gt;&lt;array objectID=&quot;1&quot; length=&quot;3&quot;&gt;&lt;object objectID=&quot;2&quot;&gt;&lt;number field=&quot;n&quot;&gt;1&lt;/number&gt;&lt;/object&gt;&lt;object objectREF=&quot;2&quot;/&gt;&lt;map objectID=&quot;3&quot;&gt;&lt;entry&gt;&lt;string&gt;a&lt;/string&gt;&lt;object objectID=&quot;4&quot; class=&quot;f.Unit&quot; form=&quot;delegate&quot;&gt;&lt;string field=&quot;symbol&quot; custom=&quot;true&quot;&gt;mm&lt;/string&gt;&lt;/object&gt;&lt;/entry&gt;&lt;/map&gt;&lt;/array&gt;&lt;/archive&gt;"/>
      <entry key="bean" value="&lt;archive objectArchive=&quot;true&quot; format=&quot;1&quot;&gt;&lt;suids/&gt;&lt;object objectID=&quot;1&quot;&gt;&lt;string field=&quot;$class&quot;&gt;f.Bean&lt;/string&gt;&lt;string field=&quot;name&quot;&gt;one&lt;/string&gt;&lt;number field=&quot;size&quot;&gt;2&lt;/number&gt;&lt;/object&gt;&lt;/archive&gt;"/>
      <entry key="servers" value="&lt;archive objectArchive=&quot;true&quot; format=&quot;1&quot;&gt;&lt;suids/&gt;&lt;array objectID=&quot;1&quot; length=&quot;1&quot;&gt;&lt;object objectID=&quot;2&quot;&gt;&lt;string field=&quot;$class&quot;&gt;f.Server&lt;/string&gt;&lt;string field=&quot;port&quot;&gt;1&lt;/string&gt;&lt;/object&gt;&lt;/array&gt;&lt;/archive&gt;"/>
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
