db:
  host: localhost
  url: postgres://${db.host}/shop
  max-size: 10
mail:
  enabled: no
  admins: [ops@example.com, sales@example.com]
'%dev':
  db.max-size: 2
