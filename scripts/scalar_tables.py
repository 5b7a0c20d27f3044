"""Writes src/McDsl/Numerics/Scalar/ScalarTables.cs to standard output. Needs mpmath.

The tables for exp, log and pow are those of Arm Optimized Routines (see THIRD-PARTY-NOTICES.md). All follow from their
definitions but the reciprocals for log, which Arm found by a search. Those are listed, and checked for what the search
was after: a logarithm that is very nearly a short binary fraction.
"""
import struct
import textwrap

from mpmath import atan, log, mp, mpf, nint

mp.prec = 200
ROWS = 128

LOG_RECIPROCALS = """
3ff734f0c3e0de9f 3ff713786a2ce91f 3ff6f26008fab5a0 3ff6d1a61f138c7d 3ff6b1490bc5b4d1 3ff69147332f0cba 3ff6719f18224223
3ff6524f99a51ed9 3ff63356aa8f24c4 3ff614b36b9ddc14 3ff5f66452c65c4c 3ff5d867b5912c4f 3ff5babccb5b90de 3ff59d61f2d91a78
3ff5805612465687 3ff56397cee76bd3 3ff54725e2a77f93 3ff52aff42064583 3ff50f22dbb2bddf 3ff4f38f4734ded7 3ff4d843cfde2840
3ff4bd3ec078a3c8 3ff4a27fc3e0258a 3ff4880524d48434 3ff46dce1b192d0b 3ff453d9d3391854 3ff43a2744b4845a 3ff420b54115f8fb
3ff40782da3ef4b1 3ff3ee8f5d57fe8f 3ff3d5d9a00b4ce9 3ff3bd60c010c12b 3ff3a5242b75dab8 3ff38d22cd9fd002 3ff3755bc5847a1c
3ff35dce49ad36e2 3ff34679984dd440 3ff32f5cceffcb24 3ff3187775a10d49 3ff301c8373e3990 3ff2eb4ebb95f841 3ff2d50a0219a9d1
3ff2bef9a8b7fd2a 3ff2a91c7a0c1bab 3ff293726014b530 3ff27dfa5757a1f5 3ff268b39b1d3bbf 3ff2539d838ff5bd 3ff23eb7aac9083b
3ff22a012ba940b6 3ff2157996cc4132 3ff201201dd2fc9b 3ff1ecf4494d480b 3ff1d8f5528f6569 3ff1c52311577e7c 3ff1b17c74cb26e9
3ff19e010c2c1ab6 3ff18ab07bb670bd 3ff1778a25efbcb6 3ff1648d354c31da 3ff151b990275fdd 3ff13f0ea432d24c 3ff12c8b7210f9da
3ff11a3028ecb531 3ff107fbda8434af 3ff0f5ee0f4e6bb3 3ff0e4065d2a9fce 3ff0d244632ca521 3ff0c0a77ce2981a 3ff0af2f83c636d1
3ff09ddb98a01339 3ff08cabaf52e7df 3ff07b9f2f4e28fb 3ff06ab58c358f19 3ff059eea5ecf92c 3ff04949cdd12c90 3ff038c6c6f0ada9
3ff02865137932a9 3ff0182427ea7348 3ff008040614b195 3fefe01ff726fa1a 3fefa11cc261ea74 3fef6310b081992e 3fef25f63ceeadcd
3feee9c8039113e7 3feeae8078cbb1ab 3fee741aa29d0c9b 3fee3a91830a99b5 3fee01e009609a56 3fedca01e577bb98 3fed92f20b7c9103
3fed5cac66fb5cce 3fed272caa5ede9d 3fecf26e3e6b2ccd 3fecbe6da2a77902 3fec8b266d37086d 3fec5894bd5d5804 3fec26b533bb9f8c
3febf583eeece73f 3febc4fd75db96c1 3feb951e0c864a28 3feb65e2c5ef3e2c 3feb374867c9888b 3feb094b211d304a 3feadbe885f2ef7e
3feaaf1d31603da2 3fea82e63fd358a7 3fea5740ef09738b 3fea2c2a90ab4b27 3fea01a01393f2d1 3fe9d79f24db3c1b 3fe9ae2505c7b190
3fe9852ef297ce2f 3fe95cbaeea44b75 3fe934c69de74838 3fe90d4f2f6752e6 3fe8e6528effd79d 3fe8bfce9fcc007c 3fe899c0dabec30e
3fe87427aa2317fb 3fe84f00acb39a08 3fe82a49e8653e55 3fe8060195f40260 3fe7e22563e0a329 3fe7beb377dcb5ad 3fe79baa679725c2
3fe77907f2170657 3fe756cadbd6130c
"""


def from_bits(bits):
    return struct.unpack("<d", struct.pack("<Q", bits))[0]


def interval(first_bits, row):
    """The doubles from the first to twice that are cut into rows by their bits."""
    return [mpf(from_bits(first_bits + (edge << 45))) for edge in (row, row + 1)]


def head(value):
    """Rounded so that adding a multiple of the head of ln 2 is exact."""
    return nint(value * 2**43) / 2**43


def exp_row(row):
    power = 2 ** (mpf(row) / ROWS)
    return power, power / float(power) - 1


def log_row(row):
    reciprocal = mpf(from_bits(int(LOG_RECIPROCALS.split()[row], 16)))
    low, high = interval(0x3FE6000000000000, row)
    assert abs(reciprocal * (low + high) / 2 - 1) < 2**-22
    assert abs(head(-log(reciprocal)) + log(reciprocal)) < 2**-66
    return reciprocal, head(-log(reciprocal))


def pow_row(row):
    """The reciprocal has eight bits, so that its product with an argument, less 1, is exact."""
    low, high = interval(0x3FE6955500000000, row)
    centre = (low + high) / 2
    grid = ROWS if centre < 1 else 2 * ROWS
    reciprocal = mpf(1) if low <= 1 < high else nint(grid / centre) / grid
    value = -log(reciprocal)
    return reciprocal, head(value), value - head(value)


def atan_row(row):
    angle = atan(mpf(row) / 64)
    return angle, angle - float(angle)


def table(name, summary, row, rows=ROWS):
    numbers = " ".join(f"{float(number)!r}," for i in range(rows) for number in row(i))
    lines = textwrap.fill(numbers, 120, initial_indent=" " * 8, subsequent_indent=" " * 8, break_on_hyphens=False)
    declaration = f"    /// <summary>{summary}</summary>\n    public static ReadOnlySpan<double> {name} =>"
    return f"{declaration}\n    [\n{lines}\n    ];"


TABLES = "\n\n".join([
    table("Exp", "Pairs: 2^(row / 128) rounded, and the relative amount that the rounding left out.", exp_row),
    table("Log", "Pairs: 1 / c for a c near the middle of the row's interval, and ln c.", log_row),
    table("Pow", "Triples: 1 / c in eight bits, and ln c as a head and a rest.", pow_row),
    table("Atan", "Pairs: the arctangent of row / 64, from 0 to 1, as a head and a rest.", atan_row, 65),
])
print(f"""// Written by scripts/scalar_tables.py.
namespace McDsl.Numerics;

/// <summary>The tables of <see cref="ScalarMath"/>.</summary>
internal static class ScalarTables
{{
    public const int RowBits = 7, Rows = 1 << RowBits;

{TABLES}
}}""")
