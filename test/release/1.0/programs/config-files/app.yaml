defaults: &defaults
  size: 10
  trace: off
db:
  <<: *defaults
  size: 20
  host: localhost
  url: postgres://${db.host}/shop
agent: 007
version: 1.10
nothing: ~
servers:
  - host: a
    ports: [80, 443]
  - { host: b }
tags: [x, 'y,z']
literal: |
  two
  lines
folded: >-
  one
  line
quoted: "tab\there"
'%dev':
  db:
    host: dev.example
