toolsets:
  shop:
    type: sql
    url: shop.db
    allowed_tables: [customers, orders]
  billing:
    type: hook
    class: dev.tollgate.server.internal.example.Billing
    allowed_methods: [balance, sendPayment, payments]
  py:
    type: python
    tools: [query]

tools:
  query: {budget: {limit: 3}}
  send_payment: {approval: true}

policy:
  rules:
    - {tools: [send_payment], when: "args.amount > 10000", effect: deny, reason: "Payments stop at 10,000."}
