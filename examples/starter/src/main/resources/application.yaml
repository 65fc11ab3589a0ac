tollgate:
  tools:
    stock: {budget: 20}
  http: {port: 3001}
