"""Adds a rounded gross price to each order on standard input."""

import csv
import sys
from decimal import ROUND_HALF_UP, Decimal

rows, out = csv.reader(sys.stdin), csv.writer(sys.stdout, lineterminator="\n")
out.writerow([*next(rows), "Gross"])
rate, cent = Decimal("1.19"), Decimal("0.01")
for item, count, price in rows:
    out.writerow([item, count, price, (int(count) * Decimal(price) * rate).quantize(cent, ROUND_HALF_UP)])
