"""Made-up logs of VASP and pw.x: a head, one step of molecular dynamics to repeat, and a tail.

A step has 64 atoms, 12 electronic iterations and 160 bands at one k-point, which sets how much
of the text is positions and forces.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np

EDGE, ITERATIONS, BANDS = 10.9, 12, 160
_random = np.random.default_rng(0)
FRACTIONS = np.array(list(product(range(4), repeat=3))) / 4 + _random.uniform(0, 0.05, (64, 3))
FORCES = _random.normal(size=(64, 3))
LEVELS = np.linspace(-6, 9, BANDS)


@dataclass(frozen=True)
class Log:
    head: str
    step: str
    tail: str

    def write(self, path: Path, steps: int) -> Path:
        with path.open("wb") as file:
            step = self.step.encode()
            file.writelines([self.head.encode(), *[step] * steps, self.tail.encode()])
        return path


def _rows(template: str, rows: Iterable[Iterable[float]]) -> str:
    """Fills the template with each row's number, from 1, and its values."""
    return "".join(template.format(*row, n=n) + "\n" for n, row in enumerate(rows, 1))


def outcar() -> Log:
    rule = " " + "-" * 83 + "\n"
    cell = "      direct lattice vectors                 reciprocal lattice vectors\n" + _rows(
        "  " + 6 * "{:13.9f}", np.hstack([EDGE * np.eye(3), np.eye(3) / EDGE])
    )
    head = (
        " vasp.6.4.2 20Jul23 complex\n executed on LinuxGNU\n"
        + 2 * " POTCAR:    PAW_PBE Si 05Jan2001\n"
        + f"   k-points           NKPTS =      1   number of bands    NBANDS=    {BANDS}\n"
        "   number of dos      NEDOS =    301   number of ions     NIONS =     64\n"
        "   ions per type =              64\n   ISPIN  =      1    spin polarized calculation?\n"
        " k-points in reciprocal lattice and weights: K-Points\n"
        "   0.00000000  0.00000000  0.00000000       1.000\n\n" + cell
    )
    iteration = (
        f"{'-' * 39} Iteration      1(   1)  {'-' * 39}\n\n\n"
        + 7 * "    POTLOK:  cpu time      0.0594: real time      0.0680\n"
        + "\n total energy-change (2. order) :-0.1233522E-05  (-0.1233522E-05)\n"
        " number of electron     256.0000007 magnetization \n\n"
        " Free energy of the ion-electron system (eV)\n"
        + 10
        * "  Ewald energy   TEWEN  =       128.68270354\n"
        + "  free energy    TOTEN  =      -340.67320112 eV\n\n"
        f"  energy without entropy =     -340.67320112  energy(sigma->0) = -340.67320112\n\n{rule}"
    )
    step = (
        ITERATIONS
        * iteration
        + " E-fermi :   5.9000     XC(G=0):  -9.0000     alpha+bet :-11.0000\n\n"
        " k-point     1 :       0.0000    0.0000    0.0000\n"
        "  band No.  band energies     occupation\n"
        + _rows("{n:7d}{:13.4f}      2.00000", LEVELS[:, None])
        + "\n  in kB      -2.15814    -0.95564    -4.85014     0.35445    -0.97821     2.40095\n"
        + cell
        + " FORCES acting on ions\n"
        + _rows(4 * "   {0:.3E} {1:.3E} {2:.3E}", FORCES)
        + f" POSITION{' ' * 39}TOTAL-FORCE (eV/Angst)\n{rule}"
        + _rows(3 * "{:13.5f}" + "   " + 3 * "{:14.6f}", np.hstack([EDGE * FRACTIONS, FORCES]))
        + f"{rule}\n  FREE ENERGIE OF THE ION-ELECTRON SYSTEM (eV)\n{rule}"
        "  free  energy   TOTEN  =      -340.67320112 eV\n\n"
        "  energy  without entropy=     -340.67320112  energy(sigma->0) =     -340.67320112\n\n"
    )
    return Log(head, step, " General timing and accounting informations for this job:\n")


def vasprun() -> Log:
    def array(name: str, rows: Iterable[Iterable[float]]) -> str:
        vectors = _rows("    <v>" + 3 * "{:17.8f}" + " </v>", rows)
        return f'   <varray name="{name}" >\n{vectors}   </varray>\n'

    def structure(attribute: str) -> str:
        crystal = f"   <crystal>\n{array('basis', EDGE * np.eye(3))}   </crystal>\n"
        return f"  <structure{attribute}>\n{crystal}{array('positions', FRACTIONS)}  </structure>\n"

    names = ("e_fr_energy", "e_wo_entrp", "e_0_energy")
    terms = "".join(f'    <i name="{name}">   -340.67320112 </i>\n' for name in names)
    energy = f"   <energy>\n{terms}   </energy>\n"
    times = 2 * '   <time name="total">    1.28    1.29</time>\n'
    head = (
        '<?xml version="1.0" encoding="ISO-8859-1"?>\n<modeling>\n <kpoints>\n'
        + array("kpointlist", [[0, 0, 0]])
        + '  <varray name="weights" >\n   <v> 1.0 </v>\n  </varray>\n </kpoints>\n'
        ' <atominfo>\n  <array name="atoms" >\n   <set>\n'
        + 64 * "    <rc><c>Si</c><c>   1</c></rc>\n"
        + "   </set>\n  </array>\n </atominfo>\n"
        + structure(' name="initialpos" ')
    )
    step = (
        " <calculation>\n"
        + ITERATIONS * f"  <scstep>\n{times}{energy}  </scstep>\n"
        + structure("")
        + array("forces", FORCES)
        + array("stress", np.eye(3))
        + f"{energy} </calculation>\n"
    )
    return Log(head, step, "</modeling>\n")


def pwx() -> Log:
    head = (
        "     Program PWSCF v.7.5 starts\n     number of atoms/cell      =           64\n"
        "     number of atomic types    =            1\n"
        f"     celldm(1)=  {EDGE / 0.529177210903:.6f}  celldm(2)=   0.000000\n"
        "     crystal axes: (cart. coord. in units of alat)\n"
        + _rows("               a({n}) = (" + 3 * "{:11.6f}" + " )", np.eye(3))
        + "     site n.     atom                  positions (alat units)\n"
        + _rows("{n:10d}           Si  tau({n:4d}) = (" + 3 * "{:12.7f}" + "  )", FRACTIONS)
    )
    iteration = (
        "     iteration #  1     ecut=    30.00 Ry     beta= 0.70\n"
        "     Davidson diagonalization with overlap\n"
        "     ethr =  1.00E-06,  avg # of iterations =  2.0\n\n"
        "     total cpu time spent up to now is       10.1 secs\n\n"
        "     total energy              =    -504.12345678 Ry\n"
        "     estimated scf accuracy    <       0.00000012 Ry\n\n"
    )
    step = (
        ITERATIONS * iteration
        + "          k = 0.0000 0.0000 0.0000 ( 12000 PWs)   bands (ev):\n\n"
        + _rows("  " + 8 * "{:9.4f}", LEVELS.reshape(-1, 8))
        + "\n!    total energy              =    -504.12345678 Ry\n\n"
        "     Forces acting on atoms (cartesian axes, Ry/au):\n\n"
        + _rows("     atom {n:4d} type  1   force = " + 3 * "{:14.8f}", FORCES / 25)
        + "\nATOMIC_POSITIONS (crystal)\n"
        + _rows("Si    " + 3 * "{:20.10f}", FRACTIONS)
        + "\n"
    )
    return Log(head, step, "   JOB DONE.\n")
