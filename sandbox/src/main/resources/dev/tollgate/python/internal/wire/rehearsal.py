"""Does what scripts commonly do, so that the JVM archives the classes that they need."""

import asyncio
import csv
import dataclasses
import datetime
import decimal
import hashlib
import json
import pathlib
import re
import statistics


@dataclasses.dataclass
class Row:
    name: str
    amount: decimal.Decimal


async def total(rows: "list[Row]") -> float:
    await asyncio.sleep(0.001)
    return statistics.mean(float(row.amount) for row in rows)


pathlib.Path("rows.csv").write_text("a,1.5\nb,2\n")
with open("rows.csv") as file:
    rows = sorted((Row(name, decimal.Decimal(amount)) for name, amount in csv.reader(file)), key=lambda row: row.name)
print(f"{asyncio.run(total(rows)):.2f}", re.findall(r"\d+", str(datetime.datetime.now())), hashlib.sha256(b"").hexdigest())
for code in ("x = [i * i for i in range(9)]\nprint(sum(x))\n{'x': x}", "1 / 0"):
    GraalPyRunner(str).run(json.dumps({"code": code}))
