"""Makes PersiwaveSans.ttf from Liberation Sans 2.1.5, whose licence reserves its own name.

Usage: python subset.py LiberationSans-Regular.ttf PersiwaveSans.ttf
"""

import sys

from fontTools import subset  # type: ignore[import-untyped]
from fontTools.pens.transformPen import TransformPen  # type: ignore[import-untyped]
from fontTools.pens.ttGlyphPen import TTGlyphPen  # type: ignore[import-untyped]
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

# Latin with accents, Greek, Cyrillic, superscripts and subscripts, punctuation and operators.
RANGES = "20-7E,A0-17F,218-21B,384-3CE,400-45F,2070-2089"
SIGNS = "–—‘’“”„•…′€←↑→↓−√∞≈≠≤≥∂∑∫"
# The scripts that the source lacks: the full-size character, and how far to raise it.
SCRIPTS = {"⁰": ("0", 560), "⁺": ("+", 560), "⁻": ("−", 560), "₊": ("+", -200), "₋": ("−", -200)}


def main(source: str, target: str) -> None:
    font = TTFont(source, recalcTimestamp=False)
    options = subset.Options(hinting=False, layout_features=[], notdef_outline=True)
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "kern", "FFTM", "gasp"]
    options.name_IDs = [0, 1, 2, 4, 6, 13]
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=subset.parse_unicodes(RANGES), text=SIGNS)
    cutter.subset(font)

    names, glyphs = font.getBestCmap(), font.getGlyphSet()
    for script, (base, rise) in SCRIPTS.items():
        name, pen = f"uni{ord(script):04X}", TTGlyphPen(None)
        glyphs[names[ord(base)]].draw(TransformPen(pen, (0.6, 0, 0, 0.6, 0, rise)))
        font["glyf"][name] = pen.glyph()
        font["hmtx"][name] = tuple(round(0.6 * x) for x in font["hmtx"][names[ord(base)]])
        for table in font["cmap"].tables:
            if table.isUnicode():
                table.cmap[ord(script)] = name
    font.setGlyphOrder(font["glyf"].glyphOrder)

    for record in font["name"].names:
        if record.nameID in (1, 4, 6):
            record.string = "PersiwaveSans"
    font.save(target)


if __name__ == "__main__":
    main(*sys.argv[1:])
