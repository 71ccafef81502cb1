"""What to tell someone whose file no format recognises."""

from .format import Probe

BY_SUFFIX = {
    ".chk": ("a binary Gaussian checkpoint", 'formchk "{name}" "{stem}.fchk"'),
    ".gbw": ("a binary ORCA wavefunction", 'orca_2mkl "{stem}" -molden'),
    ".movecs": ("a binary NWChem wavefunction", "the directive `property; moldenfile; end`"),
}
BY_MAGIC = {
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"%PDF": "a PDF document",
    b"BLENDER": "a Blender file",
    b"PK\x03\x04": "a zip archive",
}
KNOWN = "Open a program's log, a Molden, fchk, wfn, wfx or cube file, a structure or a trajectory"


def reason_unreadable(probe: Probe) -> tuple[str, str]:
    """The cause and the cure."""
    if not probe.text.strip():
        return "The file is empty", "Check that the job ran, and that the file was copied whole"
    if probe.start.startswith(b"\x89HDF"):
        cure = "If it is PySCF's, convert it with pyscf.tools.molden.from_chkfile"
        return "This is an HDF5 file", cure
    for magic, kind in BY_MAGIC.items():
        if probe.start.startswith(magic):
            return f"This is {kind}", KNOWN
    if not probe.binary:
        return f"No known format starts with {probe.text.strip().splitlines()[0][:40]!r}", KNOWN
    if probe.suffix in BY_SUFFIX:
        kind, command = BY_SUFFIX[probe.suffix]
        command = command.format(name=probe.path.name, stem=probe.path.stem)
        return f"This is {kind}", f"Convert it with {command} and open the result"
    cure = "Convert a Gaussian .chk with formchk, and an ORCA .gbw with orca_2mkl NAME -molden"
    return "This is a binary file of no known format", cure
