<?xml version="1.0" encoding="UTF-8"?>
<java class="java.beans.XMLDecoder">
 <object class="f.Bean" id="Bean0">
  <long>7</long>
  <short>2</short>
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
   <double>2.0</double>
  </void>
  <void property="late">
   <char>c</char>
  </void>
 </object>
 <object class="f.Holder">
  <void method="open" id="Object0">
   <void method="add">
    <int>1</int>
   </void>
  </void>
  <void method="flush"/>
  <void idref="Object0">
   <void method="add">
    <int>2</int>
   </void>
  </void>
 </object>
 <object class="java.util.Collections" method="unmodifiableList">
  <object class="java.util.Vector">
   <void method="add">
    <long>1</long>
   </void>
   <void method="add">
    <float>2.0</float>
   </void>
  </object>
 </object>
 <object class="java.util.TreeMap">
  <void method="put">
   <string>a</string>
   <short>1</short>
  </void>
  <void method="put">
   <string>b</string>
   <double>2.0</double>
  </void>
 </object>
 <object class="f.Bag">
  <void method="reserve">
   <int>4</int>
  </void>
  <void method="add">
   <string>item</string>
  </void>
 </object>
 <object class="f.Choice">
  <void property="selected">
   <int>0</int>
  </void>
  <void method="clear"/>
  <void method="add">
   <string>one</string>
  </void>
 </object>
 <object class="f.Mode" method="valueOf">
  <string>FAST</string>
 </object>
 <object class="java.util.Arrays" method="asList">
  <string>x</string>
  <string>y</string>
 </object>
 <object class="java.util.ArrayList">
  <void method="ensureCapacity">
   <int>9</int>
  </void>
  <void method="add">
   <int>1</int>
  </void>
  <void method="trimToSize"/>
 </object>
 <new class="f.Path">
  <string>a</string>
  <string>b</string>
 </new>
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
</java>
