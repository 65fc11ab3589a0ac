toolsets:
  shop: {type: sql, url: shop.db, allowed_tables: [customers, orders]}
  billing: {type: hook, class: dev.tollgate.server.internal.example.Billing, allowed_methods: [balance, sendPayment]}
tools:
  get_schema: {budget: {limit: 5, per: 1h}, cite: true}
policy:
  rules:
    - {tools: [send_payment], when: "args.amount > 10000", effect: deny}
limits: {concurrent_calls: 2, queued_calls: 20000, drain: 5m}
