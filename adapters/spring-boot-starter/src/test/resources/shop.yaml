tollgate:
  toolsets:
    clock: {type: time, prefix: clock_}
  tools:
    "clock_*": {budget: 7}
    send_payment:
      budget: {limit: 2, scope: principal}
  policy:
    rules:
      - {tools: [send_payment], when: "args.amount > 100", effect: deny, reason: "Payments stop at 100."}
  instructions: "Sign as ${shop.name:Acme}, never with ${shop.api-key}."
shop:
  api-key: key-of-the-shop
---
spring.config.activate.on-profile: strict
tollgate:
  tools.send_payment.budget.limit: 5
  policy:
    rules:
      - {tools: [send_payment], when: "args.amount > 50", effect: deny, reason: "Strict: 50."}
---
spring.config.activate.on-profile: misspelt
tollgate:
  tools:
    send_payment: {aproval: true}
---
spring.config.activate.on-profile: no-tools
tollgate.policy.rules: [{tools: [], effect: allow}]
---
spring.config.activate.on-profile: no-keys
tollgate.http: {port: 0, keys: {}}
