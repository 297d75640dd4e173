"""Kinds of product, as letters of ISIC Rev. 4's sections."""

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
