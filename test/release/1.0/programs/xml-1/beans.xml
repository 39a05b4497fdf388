<beans xmlns:s="urn:sinter" xmlns:m="urn:sinter:mail">
  <m:Mailer host="smtp.example.com" port="587">
    <s:modifies/>
    <m:admins>
      <s:value>ops@example.com</s:value>
    </m:admins>
    <m:queue>
      <s:value><m:Queue capacity="50"/></s:value>
    </m:queue>
  </m:Mailer>
</beans>
