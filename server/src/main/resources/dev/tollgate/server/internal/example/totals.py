rows = tools.query(sql="SELECT cents FROM orders")["rows"]
sum(cents for (cents,) in rows) / 100
