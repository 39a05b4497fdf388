<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns:s="urn:sinter" xmlns:r="urn:sinter:reports">
  <r:Report filename="sales.csv" copies="3">
    <s:modifies/>
    <r:datasource><r:Sales/></r:datasource>
  </r:Report>

  <r:Report filename="billing.csv">
    <s:modifies/>
    <r:datasource>
      <s:value><r:Table name="invoices"/></s:value>
    </r:datasource>
  </r:Report>

  <r:Table name="orders"><r:Sales/></r:Table>
</beans>
