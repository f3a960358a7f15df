"""The work of invoices.pl in Python's decimal module."""

from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal


def main() -> None:
    price, discount, tax, cent = map(Decimal, ("4.95", "0.875", "0.19", "0.01"))
    total = Decimal("0.00")
    for line in range(1_000_000, 0, -1):
        net = ((line % 977 + 1) * price * discount).quantize(cent, ROUND_HALF_EVEN)
        total += net + (net * tax).quantize(cent, ROUND_HALF_UP)
    print(total)


main()
