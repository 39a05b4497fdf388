db:
  host: localhost
  url: postgres://${db.host}/shop
  max-size: 10
