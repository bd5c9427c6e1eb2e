<?xml version="1.0" encoding="UTF-8"?>
<object class="java.util.ArrayList">
    <method name="add">
        <factory class="f.Unit" symbol="mm"/>
    </method>
    <method name="add">
        <object class="f.Label">
            <string><![CDATA[north]]></string>
        </object>
    </method>
    <method name="add">
        <object class="f.Bean">
            <property name="lineWidth">
                <java.lang.Float>1.5</java.lang.Float>
            </property>
        </object>
    </method>
</object>
