<?xml version="1.0" encoding="ISO-8859-1"?>
<beans xmlns:m="urn:sinter:mail"><m:Office city="Köln"/></beans>
