"""Kinds of product, as letters of ISIC Rev. 4's sections, and the section that each division is in."""

import re

AGRICULTURE = "A"
EXTRACTION = "B"
MANUFACTURING = "C"
CONSTRUCTION = "F"
UTILITIES = "DE"
SERVICES = "GHIJKLMNOPQRSTU"
GOODS = "ABC"
INDUSTRY = "BCDEF"
# Water, buildings, housing, government, schools and domestic work are used where they are made.
IMMOBILE = "EFLOPT"
TRADE, FINANCE, PROPERTY = "G", "K", "L"
PUBLIC_SERVICES = "OPQ"  # administration, education and health

_DIVISIONS = (
    "A:1-3 B:5-9 C:10-33 D:35-35 E:36-39 F:41-43 G:45-47 H:49-53 I:55-56 J:58-63 K:64-66 L:68-68 M:69-75 "
    "N:77-82 O:84-84 P:85-85 Q:86-88 R:90-93 S:94-96 T:97-98 U:99-99"
)
SECTION_OF = {  # each division's letter, as "10": "C"
    f"{division:02}": section
    for section, first, last in re.findall(r"(\w):(\d+)-(\d+)", _DIVISIONS)
    for division in range(int(first), int(last) + 1)
}
