# yaml-language-server: $schema=tollgate.schema.json
# Relative paths start at this file. ${NAME} comes from the environment or from a .env file.

toolsets:
  python:                          # run_python_code: no network and no host files
    type: python
    # tools: [query]               # lets a script call tools.query(sql="...")
@databases@
  # shop:                          # list_tables, get_schema, query and check_query: read-only
  #   type: sql
  #   url: postgres://reader@localhost/shop
  #   password: ${SHOP_PASSWORD}
  #   allowed_tables: [orders, customers]

  # billing:                       # only the listed methods, here as balance and send_payment
  #   type: hook
  #   class: com.acme.Billing
  #   classpath: [billing.jar]
  #   allowed_methods: [balance, sendPayment]

# tools:                           # by published name or glob
#   query: {budget: {limit: 50, threshold: 10}}
#   send_payment: {approval: true}

# policy:
#   rules:                         # `when` is CEL. deny beats approval, which beats allow
#     - tools: [send_payment]
#       when: args.amount > 10000
#       effect: deny
#       reason: Payments stop at 10,000.
