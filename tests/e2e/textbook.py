"""The four tests with bases, straight from their definitions, to hold the program's liars and witnesses against."""

import math

TESTS = ["fermat", "euler", "euler-jacobi", "strong"]


def prime_factors(n):
    least = next((d for d in range(2, math.isqrt(n) + 1) if n % d == 0), None)
    return [n] if least is None else [least, *prime_factors(n // least)]


def composites_to(bound):
    return [n for n in range(2, bound + 1) if len(prime_factors(n)) > 1]


def jacobi(a, n):
    a, sign = a % n, 1
    while a:
        while a % 2 == 0:
            a, sign = a // 2, -sign if n % 8 in (3, 5) else sign
        a, n, sign = n % a, a, -sign if a % 4 == n % 4 == 3 else sign
    return sign if n == 1 else 0


def passes(test, n, base):
    if pow(base, n - 1, n) != 1 or (n % 2 == 0 and test != "fermat"):
        return False
    if test == "fermat":
        return True
    if test == "euler":
        return pow(base, n // 2, n) in (1, n - 1)
    if test == "euler-jacobi":
        return pow(base, n // 2, n) == jacobi(base, n) % n
    exponent = n - 1
    while exponent % 2 == 0:
        exponent //= 2
        if pow(base, exponent, n) == n - 1:
            return True
    return pow(base, exponent, n) == 1
