<?xml version="1.0" encoding="UTF-8"?>
<java class="java.beans.XMLDecoder">
  <object class="java.util.ArrayList">
    <void method="add">
      <object class="f.Bean" id="Bean0">
        <int>7</int>
        <int>2</int>
        <void property="power">
          <float>1.5</float>
        </void>
        <void property="Odd">
          <byte>1</byte>
        </void>
        <void class="f.Base" method="getField">
          <string>x</string>
          <void method="set">
            <object idref="Bean0"/>
            <int>1</int>
          </void>
        </void>
        <void property="parts">
          <void method="add">
            <string>first</string>
          </void>
        </void>
        <void method="prepare">
          <int>2</int>
        </void>
        <void property="late">
          <char>c</char>
        </void>
      </object>
    </void>
    <void method="add">
      <object class="f.Holder">
        <void method="open">
          <void method="add">
            <int>1</int>
          </void>
          <void method="add">
            <int>2</int>
          </void>
        </void>
        <void method="flush"/>
      </object>
    </void>
    <void method="add">
      <object class="java.util.ArrayList">
        <void method="add">
          <int>1</int>
        </void>
        <void method="add">
          <int>2</int>
        </void>
      </object>
    </void>
    <void method="add">
      <object class="java.util.LinkedHashMap">
        <void method="put">
          <string>a</string>
          <int>1</int>
        </void>
        <void method="put">
          <string>b</string>
          <int>2</int>
        </void>
      </object>
    </void>
    <void method="add">
      <object class="f.Bag">
        <void method="reserve">
          <int>4</int>
        </void>
        <void method="add">
          <string>item</string>
        </void>
      </object>
    </void>
    <void method="add">
      <object class="f.Choice">
        <void method="clear"/>
        <void method="add">
          <string>one</string>
        </void>
        <void property="selected">
          <int>0</int>
        </void>
      </object>
    </void>
    <void method="add">
      <object class="f.Mode" method="valueOf">
        <string>FAST</string>
      </object>
    </void>
    <void method="add">
      <object class="java.util.Arrays" method="asList">
        <string>x</string>
        <string>y</string>
      </object>
    </void>
    <void method="add">
      <object class="f.Path">
        <string>a</string>
        <string>b</string>
      </object>
    </void>
    <void method="add">
      <object class="f.Spelt">
        <void property="URL">
          <string>u</string>
        </void>
        <void property="uRL">
          <string>v</string>
        </void>
        <void property="odd">
          <int>1</int>
        </void>
      </object>
    </void>
  </object>
</java>
