"""The elements, as tables indexed by atomic number. Number 0 is a virtual site or a bead.

Masses are IUPAC's of 2016. Covalent radii are from Cordero et al., "Covalent radii revisited"
(sp³ carbon, low-spin metals). Van der Waals radii are from Bondi, "van der Waals Volumes and
Radii"; where he has none, from Mantina et al., "Consistent van der Waals Radii for the Whole Main
Group", then from Alvarez, "A cartography of the van der Waals territories". A radius that none of
them gives is 2 Å. Colours are Jmol's, with the commonest brought within what a printer can show.
"""

import numpy as np
from numpy.typing import ArrayLike

from .units import Ints

# symbol, name, mass (u), covalent radius (Å), van der Waals radius (Å), sRGB colour
_TABLE = """
X  Site            0.0000 0.00 1.00 b98fc9
H  Hydrogen        1.0080 0.31 1.20 f2f2f2
He Helium          4.0026 0.28 1.40 d9ffff
Li Lithium         6.9400 1.28 1.82 cc80ff
Be Beryllium       9.0122 0.96 1.53 c2ff00
B  Boron          10.8100 0.84 1.92 ffb5b5
C  Carbon         12.0110 0.76 1.70 6e7075
N  Nitrogen       14.0070 0.71 1.55 3a62e0
O  Oxygen         15.9990 0.66 1.52 e8322c
F  Fluorine       18.9984 0.57 1.47 90d860
Ne Neon           20.1797 0.58 1.54 b3e3f5
Na Sodium         22.9898 1.66 2.27 ab5cf2
Mg Magnesium      24.3050 1.41 1.73 8aff00
Al Aluminium      26.9815 1.21 1.84 bfa6a6
Si Silicon        28.0850 1.11 2.10 f0c8a0
P  Phosphorus     30.9738 1.07 1.80 f58a1f
S  Sulfur         32.0600 1.05 1.80 f2d230
Cl Chlorine       35.4500 1.02 1.75 3fc44a
Ar Argon          39.9480 1.06 1.88 80d1e3
K  Potassium      39.0983 2.03 2.75 8f40d4
Ca Calcium        40.0780 1.76 2.31 3dff00
Sc Scandium       44.9559 1.70 2.58 e6e6e6
Ti Titanium       47.8670 1.60 2.46 bfc2c7
V  Vanadium       50.9415 1.53 2.42 a6a6ab
Cr Chromium       51.9961 1.39 2.45 8a99c7
Mn Manganese      54.9380 1.39 2.45 9c7ac7
Fe Iron           55.8450 1.32 2.44 e06633
Co Cobalt         58.9332 1.26 2.40 f090a0
Ni Nickel         58.6934 1.24 1.63 50d050
Cu Copper         63.5460 1.32 1.40 c88033
Zn Zinc           65.3800 1.22 1.39 7d80b0
Ga Gallium        69.7230 1.22 1.87 c28f8f
Ge Germanium      72.6300 1.20 2.11 668f8f
As Arsenic        74.9216 1.19 1.85 bd80e3
Se Selenium       78.9710 1.20 1.90 ffa100
Br Bromine        79.9040 1.20 1.85 a62929
Kr Krypton        83.7980 1.16 2.02 5cb8d1
Rb Rubidium       85.4678 2.20 3.03 702eb0
Sr Strontium      87.6200 1.95 2.49 00ff00
Y  Yttrium        88.9058 1.90 2.75 94ffff
Zr Zirconium      91.2240 1.75 2.52 94e0e0
Nb Niobium        92.9064 1.64 2.56 73c2c9
Mo Molybdenum     95.9500 1.54 2.45 54b5b5
Tc Technetium     97.9072 1.47 2.44 3b9e9e
Ru Ruthenium     101.0700 1.46 2.46 248f8f
Rh Rhodium       102.9055 1.42 2.44 0a7d8c
Pd Palladium     106.4200 1.39 1.63 006985
Ag Silver        107.8682 1.45 1.72 c0c0c0
Cd Cadmium       112.4140 1.44 1.58 ffd98f
In Indium        114.8180 1.42 1.93 a67573
Sn Tin           118.7100 1.39 2.17 668080
Sb Antimony      121.7600 1.39 2.06 9e63b5
Te Tellurium     127.6000 1.38 2.06 d47a00
I  Iodine        126.9045 1.39 1.98 8f2a9e
Xe Xenon         131.2930 1.40 2.16 429eb0
Cs Caesium       132.9055 2.44 3.43 57178f
Ba Barium        137.3270 2.15 2.68 00c900
La Lanthanum     138.9055 2.07 2.98 70d4ff
Ce Cerium        140.1160 2.04 2.88 ffffc7
Pr Praseodymium  140.9077 2.03 2.92 d9ffc7
Nd Neodymium     144.2420 2.01 2.95 c7ffc7
Pm Promethium    144.9128 1.99 2.00 a3ffc7
Sm Samarium      150.3600 1.98 2.90 8fffc7
Eu Europium      151.9640 1.98 2.87 61ffc7
Gd Gadolinium    157.2500 1.96 2.83 45ffc7
Tb Terbium       158.9254 1.94 2.79 30ffc7
Dy Dysprosium    162.5000 1.92 2.87 1fffc7
Ho Holmium       164.9303 1.92 2.81 00ff9c
Er Erbium        167.2590 1.89 2.83 00e675
Tm Thulium       168.9342 1.90 2.79 00d452
Yb Ytterbium     173.0540 1.87 2.80 00bf38
Lu Lutetium      174.9668 1.87 2.74 00ab24
Hf Hafnium       178.4900 1.75 2.63 4dc2ff
Ta Tantalum      180.9479 1.70 2.53 4da6ff
W  Tungsten      183.8400 1.62 2.57 2194d6
Re Rhenium       186.2070 1.51 2.49 267dab
Os Osmium        190.2300 1.44 2.48 266696
Ir Iridium       192.2170 1.41 2.41 175487
Pt Platinum      195.0840 1.36 1.75 d0d0e0
Au Gold          196.9666 1.36 1.66 ffd123
Hg Mercury       200.5920 1.32 1.55 b8b8d0
Tl Thallium      204.3800 1.45 1.96 a6544d
Pb Lead          207.2000 1.46 2.02 575961
Bi Bismuth       208.9804 1.48 2.07 9e4fb5
Po Polonium      208.9824 1.40 1.97 ab5c00
At Astatine      209.9872 1.50 2.02 754f45
Rn Radon         222.0176 1.50 2.20 428296
Fr Francium      223.0197 2.60 3.48 420066
Ra Radium        226.0254 2.21 2.83 007d00
Ac Actinium      227.0277 2.15 2.80 70abfa
Th Thorium       232.0377 2.06 2.93 00baff
Pa Protactinium  231.0359 2.00 2.88 00a1ff
U  Uranium       238.0289 1.96 1.86 008fff
Np Neptunium     237.0482 1.90 2.82 0080ff
Pu Plutonium     244.0642 1.87 2.81 006bff
Am Americium     243.0614 1.80 2.83 545cf2
Cm Curium        247.0703 1.69 3.05 785ce3
Bk Berkelium     247.0703 2.00 3.40 8a4fe3
Cf Californium   251.0796 2.00 3.05 a136d4
Es Einsteinium   252.0830 2.00 2.70 b31fd4
Fm Fermium       257.0951 2.00 2.00 b31fba
Md Mendelevium   258.0984 2.00 2.00 b30da6
No Nobelium      259.1010 2.00 2.00 bd0d87
Lr Lawrencium    262.1100 2.00 2.00 c70066
Rf Rutherfordium 267.1220 2.00 2.00 cc0059
Db Dubnium       268.1260 2.00 2.00 d1004f
Sg Seaborgium    271.1340 2.00 2.00 d90045
Bh Bohrium       270.1330 2.00 2.00 e00038
Hs Hassium       269.1338 2.00 2.00 e6002e
Mt Meitnerium    278.1560 2.00 2.00 eb0026
Ds Darmstadtium  281.1650 2.00 2.00 eb0026
Rg Roentgenium   281.1660 2.00 2.00 eb0026
Cn Copernicium   285.1770 2.00 2.00 eb0026
Nh Nihonium      286.1820 2.00 2.00 eb0026
Fl Flerovium     289.1900 2.00 2.00 eb0026
Mc Moscovium     289.1940 2.00 2.00 eb0026
Lv Livermorium   293.2040 2.00 2.00 eb0026
Ts Tennessine    293.2080 2.00 2.00 eb0026
Og Oganesson     294.2140 2.00 2.00 eb0026
"""
_columns = np.array(_TABLE.split()).reshape(-1, 6).T

SYMBOLS = _columns[0].astype("U2")
NAMES = _columns[1]
MASSES = _columns[2].astype(float)
COVALENT_RADII = _columns[3].astype(float)
VDW_RADII = _columns[4].astype(float)
COLORS = np.frombuffer(bytes.fromhex("".join(_columns[5])), np.uint8).reshape(-1, 3) / 255

_NUMBERS = {
    **{str(word).upper(): z for words in (SYMBOLS, NAMES) for z, word in enumerate(words)},
    **{"D": 1, "T": 1, "ALUMINUM": 13, "SULPHUR": 16, "CESIUM": 55},
}


def number_of(symbol: str) -> int | None:
    """The atomic number of a symbol or an English name in any case, or None if it is neither."""
    return _NUMBERS.get(symbol.strip().upper())


def numbers_of(symbols: ArrayLike) -> Ints:
    """The same for many, with −1 for what is no element."""
    distinct, which = np.unique(np.asarray(symbols, dtype=str), return_inverse=True)
    return np.array([_NUMBERS.get(word.strip().upper(), -1) for word in distinct], int)[which]
