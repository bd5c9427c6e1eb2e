<?xml version="1.0" encoding="UTF-8"?>
<preferences domarchive="1">
  <root>
    <map>
      <entry key="title" value=" a &lt;b&gt; &amp; &quot;c&quot;&#10;"/>
      <entry key="control">
        <archive objectArchive="true" format="1" name="control">
          <suids/>
          <string escaped="true">a\u0000b</string>
        </archive>
      </entry>
      <entry key="since">
        <archive objectArchive="true" format="1" name="since">
          <suids/>
          <date objectID="1">1970-01-02T00:00:00.000Z</date>
        </archive>
      </entry>
      <entry key="key">
        <archive objectArchive="true" format="1" name="key">
          <suids/>
          <typedArray objectID="1" type="Uint8Array" length="3">
            <arrayBuffer objectID="2">AQL/</arrayBuffer>
          </typedArray>
        </archive>
      </entry>
      <entry key="nothing">
        <archive objectArchive="true" format="1" name="nothing">
          <suids/>
          <null/>
        </archive>
      </entry>
      <entry key="recent">
        <archive objectArchive="true" format="1" name="recent">
          <suids>
            <suid name="f.Unit" value="1"/>
          </suids>
          <array objectID="1" length="3">
            <object objectID="2">
              <number field="n">1</number>
            </object>
            <object objectREF="2"/>
            <map objectID="3">
              <entry>
                <string>a</string>
                <object objectID="4" class="f.Unit" form="delegate">
                  <string field="symbol" custom="true">mm</string>
                </object>
              </entry>
            </map>
          </array>
        </archive>
      </entry>
      <entry key="bean">
        <archive objectArchive="true" format="1" name="bean">
          <suids/>
          <object objectID="1">
            <string field="$class">f.Bean</string>
            <string field="name">one</string>
            <number field="size">2</number>
          </object>
        </archive>
      </entry>
      <entry key="servers">
        <archive objectArchive="true" format="1" name="servers">
          <suids/>
          <array objectID="1" length="1">
            <object objectID="2">
              <string field="$class">f.Server</string>
              <string field="port">1</string>
            </object>
          </array>
        </archive>
      </entry>
    </map>
    <node name="ui">
      <map>
        <entry key="isDark" type="boolean" value="true"/>
      </map>
      <node name="window">
        <map>
          <entry key="width" type="number" value="800"/>
          <entry key="scale" type="number" value="-0.25"/>
        </map>
      </node>
    </node>
    <node name="ids">
      <map>
        <entry key="last" type="bigint" value="4611686018427387904"/>
        <entry key="huge" type="bigint" value="1000000000000000000000000000000"/>
      </map>
    </node>
  </root>
</preferences>
