"""A five-activity province whose scenarios can be worked by hand.

The nation makes 100 of each. A mill buys 0.5 of crops and 0.01 of power, a smelter 0.1 of power, and a hotel
0.2 of flour. A fifth of all crops used is imported. Wages are 0.2 of output. By simple location quotients the
province buys all its home-made crops and flour locally, and half its power. It has no smelter.
"""

from support import write

from reportgen.analysis.estimate import estimate
from reportgen.inputs.money import Denomination
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.scenario.file import ScenarioReader

TABLE = """\
row,F,M,P,S,T,household,investment,exports,imports
F,0,50,0,0,0,75,0,0,25
M,0,0,0,0,20,60,0,20,0
P,0,1,0,10,0,65,24,0,0
S,0,0,0,0,0,0,96,4,0
T,0,0,0,0,0,100,0,0,0
compensation,20,20,20,20,20,,,,
value_added,100,49,100,90,80,,,,
output,100,100,100,100,100,,,,
"""
NAMES = """\
sector,name_en,name_fa,isic_section
F,Crops,زراعت,A
M,Flour,آرد,C
P,Electricity,برق,D
S,Smelting,ذوب,C
T,Hotels,هتل,I
"""
ACCOUNTS = "sector,output,employment\nF,20,200\nM,10,20\nP,5,5\nS,0,0\nT,15,60\n"
NATIONAL = 'format = 1\nyear = 1395\nunit = "million rials"\ntable = "table.csv"\nnames = "sectors.csv"\n'
CONFIG = """\
format = 1
name = { en = "Milltown", fa = "آسیاب" }
year = 1395
national = "nation"
unit = "million rials"
method = "slq"
"""


def make_milltown(folder, accounts=ACCOUNTS):
    for name, text in {"table.csv": TABLE, "sectors.csv": NAMES, "national.toml": NATIONAL}.items():
        write(folder / "nation" / name, text)
    write(folder / "accounts.csv", accounts)
    write(folder / "province.toml", CONFIG)
    return folder


def estimate_of(folder):
    return estimate(load_province(folder))


def reader_of(run):
    """It takes amounts in the data files' money."""
    return ScenarioReader(run.province, run.sectors, Denomination.of_files(run.province))


def events_of(run, *rows):
    """Each row is kind, sector, amount, and perhaps a dictionary of further columns."""
    rows = [dict(zip(("kind", "sector", "amount"), row, strict=False), **dict(*row[3:])) for row in rows]
    return reader_of(run).read_rows(rows).events
