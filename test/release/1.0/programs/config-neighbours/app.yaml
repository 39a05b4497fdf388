user:
  - name: ada
  - name: alan
path:
  - to: /orders
