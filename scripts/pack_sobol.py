"""Packs the Joe-Kuo direction numbers, which SciPy carries as data, and tabulates SciPy's points for the tests.

Run from the repository's root, with SciPy installed: python3 scripts/pack_sobol.py

The packed file is a stream of bits, least significant first. Each dimension after the first has its polynomial's degree
s in 5 bits, the s - 1 inner coefficients, and then each m_k without its lowest bit, which is always 1, in k - 1 bits.
"""
import os

import numpy
import scipy.stats

data = numpy.load(os.path.join(os.path.dirname(scipy.stats.__file__), "_sobol_direction_numbers.npz"))
bits = []


def put(value, count):
    assert 0 <= value < 1 << count
    bits.extend((value >> i) & 1 for i in range(count))


for polynomial, initial in zip(data["poly"][1:].tolist(), data["vinit"][1:].tolist()):
    degree = polynomial.bit_length() - 1
    put(degree, 5)
    put((polynomial ^ (1 << degree)) >> 1, degree - 1)
    for k in range(degree):
        put(initial[k] >> 1, k)

numpy.packbits(numpy.array(bits, dtype=numpy.uint8), bitorder="little").tofile("src/McDsl/Designs/Sobol/JoeKuo.bin")

# SciPy steps through every point to reach one, so the far ones come from its direction numbers in Gray-code order.
engine = scipy.stats.qmc.Sobol(21201, scramble=False, bits=52)
near = engine.random(1024)
with open("tests/McDsl.Tests/Sampling/sobol.tsv", "w") as table:
    table.write("dimension\tindex\tpoint times 2^52\n")
    for dimension in (0, 1, 2, 3, 7, 40, 1110, 1111, 9999, 21200):
        for index in (0, 1, 2, 5, 13, 100, 777, 1023):
            table.write(f"{dimension}\t{index}\t{int(near[index, dimension] * 2**52)}\n")
        for index in (1_000_003, 2**32 - 1, 2**32 + 12345, 2**45 + 2**33 + 987654321):
            gray, point = index ^ (index >> 1), 0
            for bit in range(52):
                point ^= int(engine._sv[dimension, bit]) * ((gray >> bit) & 1)
            table.write(f"{dimension}\t{index}\t{point}\n")
