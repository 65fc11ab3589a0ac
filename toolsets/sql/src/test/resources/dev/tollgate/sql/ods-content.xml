<?xml version="1.0" encoding="UTF-8"?>
<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0">
<office:body><office:spreadsheet><table:table table:name="S">
<table:table-column table:number-columns-repeated="16384"/>
<table:table-header-rows><table:table-row>
<table:table-cell office:value-type="string"><text:p>note</text:p></table:table-cell>
<table:table-cell office:value-type="string"><text:p>day</text:p></table:table-cell>
<table:table-cell office:value-type="string"><text:p>n</text:p></table:table-cell>
<table:table-cell office:value-type="string"><text:p>m</text:p></table:table-cell>
<table:table-cell office:value-type="string"><text:p>share</text:p></table:table-cell>
<table:table-cell office:value-type="string"><text:p>ok</text:p></table:table-cell>
<table:table-cell office:value-type="string"><text:p>at</text:p></table:table-cell>
<table:table-cell office:value-type="string"><text:p>tiny</text:p></table:table-cell>
<table:table-cell office:value-type="string"><text:p>zip</text:p></table:table-cell>
</table:table-row></table:table-header-rows>
<table:table-row-group><table:table-row table:number-rows-repeated="2">
<table:table-cell office:value-type="string"><text:p>a <text:s/><text:span>b</text:span></text:p><text:p>c</text:p></table:table-cell>
<table:table-cell office:value-type="date" office:date-value="2024-02-01"><text:p>01.02.24</text:p></table:table-cell>
<table:table-cell table:number-columns-repeated="2" office:value-type="currency" office:currency="EUR" office:value="1234.5"><text:p>1.234,50 €</text:p></table:table-cell>
<table:table-cell office:value-type="percentage" office:value="0.125"><text:p>13%</text:p></table:table-cell>
<table:table-cell office:value-type="boolean" office:boolean-value="true"><text:p>WAHR</text:p></table:table-cell>
<table:table-cell office:value-type="time" office:time-value="PT10H30M00S"><text:p>10:30</text:p></table:table-cell>
<table:table-cell office:value-type="float" office:value="1e-05"><text:p>0,00</text:p></table:table-cell>
<table:table-cell office:value-type="float" office:value="1234"><office:annotation><text:p>checked</text:p></office:annotation><text:p>01234</text:p></table:table-cell>
<table:table-cell table:number-columns-repeated="16375"/>
</table:table-row></table:table-row-group>
<table:table-row table:number-rows-repeated="1048573"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>
</table:table></office:spreadsheet></office:body></office:document-content>
