import random

_PARTS = (
    ("", "", "S S ", "S D ", "N ", "G# ", "ST,", "US,", "T ", "Net: ", "\x02", "WT"),
    ("", "", "+", "-", "+  ", "- "),
    ("654.729", "0654,729", "0.000", "654.72[9]", "12", "12.", "00.5", "1.2.3", ""),
    ("", " ", "   ", ",", "\t", "\u00a0"),
    ("g", "g", "G", "mg", "kg", "µg", "ug", "GN", "oz", "lb", "pcs", "%", "", "constructor"),
    ("", "", "", " N", " S", " U", " ? N", " T", " NET", "  ", "\x03"),
)


def odd_lines(count):
    """Parts of several makers' lines, put together at random."""
    generator = random.Random(17)
    return ["".join(map(generator.choice, _PARTS)) for _ in range(count)]
