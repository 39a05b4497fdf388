<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns:s="urn:sinter" xmlns:m="urn:sinter:mail">
  <!-- Fields, in each way that a file can set one. -->
  <m:Mailer host="smtp.example.com" port="587" secure="yes">
    <s:modifies/>
    <s:Singleton/>
    <m:signature><![CDATA[ <kept> ]]></m:signature>
    <m:retries><s:value type="Number">3</s:value></m:retries>
    <m:admins><s:value>ops@example.com</s:value><s:value>dev@example.com</s:value></m:admins>
    <m:ports><s:list><s:value>25</s:value></s:list></m:ports>
    <m:domains><s:value>example.com</s:value></m:domains>
    <m:headers>
      <s:entry key="X-Mailer" value="shop &amp; co"/>
      <s:entry><s:key>X-Priority</s:key><s:value>1</s:value></s:entry>
    </m:headers>
    <m:aliases><s:entry key="root" value="ops"/></m:aliases>
    <m:queue><s:value><m:Queue capacity="50"/></s:value></m:queue>
    <m:overflow><m:Region>eu</m:Region></m:overflow>
  </m:Mailer>

  <m:Queue capacity="7">
    <m:Region value="eu"/>
  </m:Queue>

  <!-- Parameters, a producer and an observer. -->
  <m:Sender>
    <s:replaces/>
    <s:Implements>mail.Transport</s:Implements>
    <s:Named>sender</s:Named>
    <s:parameters>
      <m:Queue><m:Region>eu</m:Region></m:Queue>
      <s:value type="Number">3</s:value>
    </s:parameters>
    <m:openSession>
      <s:Produces>mail.Session</s:Produces>
      <s:parameters><m:Mailer/></s:parameters>
    </m:openSession>
    <m:note><s:Observes>mail.Sent</s:Observes></m:note>
  </m:Sender>
</beans>
