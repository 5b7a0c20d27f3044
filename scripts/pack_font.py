"""Makes the font that McDsl.Plotting embeds, from DejaVu Sans 2.37. Needs fontTools.

Usage: pack_font.py DejaVuSans.ttf
"""
import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

# Skia copies the family's name into an SVG's font-family, and offers no other way to name a fallback. Without one, a
# viewer that lacks DejaVu Sans shows a serif font at DejaVu's spacing. Verdana has nearly the same widths.
FAMILY = "DejaVu Sans,Verdana,sans-serif"

font = TTFont(sys.argv[1], recalcTimestamp=False)

# Every character stays, and so do the notices. Hinting and the tables for mathematics go, to save space.
options = subset.Options(hinting=False, name_IDs=["*"], notdef_outline=True)
options.drop_tables += ["MATH", "FFTM"]
subsetter = subset.Subsetter(options)
subsetter.populate(unicodes=font.getBestCmap())
subsetter.subset(font)

for record in font["name"].names:
    if record.nameID in (1, 16):
        record.string = FAMILY
    elif record.nameID in (3, 4, 6):
        record.string = "McDslPlottingSans"

font.save(Path(__file__).parent.parent / "src/McDsl.Plotting/Layout/Sans.ttf")
