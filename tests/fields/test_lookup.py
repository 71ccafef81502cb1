from dataclasses import replace

import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.fields.gaussian import GaussianField
from molumen.fields.lookup import field_named, offered_fields
from molumen.fields.orbitals import atomic_orbital_name, parse_numbers
from molumen.model.grid import Lattice
from pyscf.data.nist import BOHR
from support.calculations import calculation, orbital_values, points_near
from support.fields import central_differences, dataset

POINTS = points_near(np.zeros((1, 3)), 40)


@pytest.mark.parametrize(
    ("kind", "name", "column", "beta"),
    [
        ("water", "HOMO", 4, False),
        ("water", " lumo + 1", 6, False),
        ("water", "HOMO - 1", 3, False),
        ("water", "homo−2", 2, False),
        ("water", "12", 11, False),
        ("water", "HOMO beta", 4, False),
        ("unrestricted", "HOMO alpha", 4, False),
        ("unrestricted", "Homo Beta", 3, True),
        ("unrestricted", "7 beta", 6, True),
        ("open-shell", "HOMO beta", 3, False),
        ("open-shell", "LUMO beta", 4, False),
        ("open-shell", "LUMO+1 beta", 5, False),
    ],
)
def test_orbitals_by_name(kind, name, column, beta):
    wanted = orbital_values(calculation(kind), POINTS, beta)[0][:, column]
    np.testing.assert_allclose(dataset(kind).field(name)(POINTS), wanted, atol=1e-7)


def test_atomic_orbitals_alone_and_as_part_of_an_orbital():
    result, data = calculation("minimal"), dataset("minimal")
    functions = result.mol.eval_gto("GTOval", POINTS / BOHR)
    chosen = [2, 4, 5, 6]
    np.testing.assert_allclose(data.field("ao:7")(POINTS), functions[:, 6], atol=1e-7)
    np.testing.assert_allclose(
        data.field("AO:3,5-7")(POINTS), functions[:, chosen].sum(1), atol=1e-7
    )
    part = functions[:, chosen] @ result.mo_coeff[chosen, 3]
    np.testing.assert_allclose(data.field("ao:3, 5 - 7 of HOMO-1")(POINTS), part, atol=1e-7)


@given(st.sets(st.integers(1, 30), min_size=1))
def test_ticked_atomic_orbitals_survive_being_named(numbers):
    assert set(parse_numbers(atomic_orbital_name(numbers)[3:], 30) + 1) == numbers


def test_everything_offered_opens():
    data = dataset("unrestricted")
    offers = offered_fields(data.system.atoms, data.frame, orbitals=True)
    assert [o.name for o in offers[:4]] == ["density", "spin", "esp", "approximate-density"]
    assert [o.label for o in offers if o.kind == "ao"][2:5] == ["N1 3s", "N1 2px", "N1 2py"]
    assert all(isinstance(data.field(offer.name), molumen.Field) for offer in offers)


@pytest.mark.parametrize(
    "name", ["5", "ao:2,4 of HOMO", "gradient(spin)", "esp - (HOMO - density)"]
)
def test_a_fields_own_name_finds_it_again(name):
    data = dataset("minimal")
    frame = replace(data.frame, wavefunction=replace(data.frame.wavefunction, approximate="Hückel"))
    field = field_named(data.system.atoms, frame, name)
    assert "(approximate)" in field.name
    assert np.array_equal(data.field(field.name)(POINTS), field(POINTS))


def test_a_field_is_made_once():
    assert dataset().field("density") is dataset().field("Density")


def test_differences():
    data = dataset()
    homo, lumo, density = (data.field(name)(POINTS) for name in ("HOMO", "LUMO", "density"))
    assert isinstance(data.field("HOMO - LUMO"), GaussianField)
    np.testing.assert_allclose(data.field("HOMO - LUMO")(POINTS), homo - lumo, atol=1e-12)
    nested = data.field("density - (HOMO - LUMO) - HOMO")
    np.testing.assert_allclose(nested(POINTS), density - 2 * homo + lumo, atol=1e-10)
    other = dataset("minimal").field("HOMO")
    np.testing.assert_allclose(
        (data.field("HOMO") - other)(POINTS), homo - other(POINTS), atol=1e-12
    )


@pytest.mark.parametrize("name", ["HOMO", "density"])
def test_gradient_magnitude(name):
    field = dataset().field(f"gradient({name})")
    wanted = np.linalg.norm(central_differences(dataset().field(name), POINTS), axis=1)
    np.testing.assert_allclose(field(POINTS), wanted, 1e-5, 1e-9)
    np.testing.assert_allclose(
        field.gradient(POINTS), central_differences(field, POINTS), 1e-3, 1e-6
    )
    lattice = Lattice.covering(np.array([[-2.0] * 3, [2.0] * 3]), 0.3)
    np.testing.assert_allclose(field.sample(lattice), field(lattice.points()), 3e-3, 1e-4)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("densty", "Try 'density'"),
        ("HOMO-9", r"orbitals '1' \(HOMO-4\) to '24'"),
        ("0", "no field named '0'"),
        ("ao:25", "from 1 to 24"),
        ("grid", "no field named 'grid'"),
        ("b-spline(HOMO)", "Only a grid"),
        ("(" * 500 + "HOMO" + ")" * 500, "too long"),
    ],
)
def test_wrong_names_get_a_cure(name, message):
    with pytest.raises(molumen.ReadError, match=message):
        dataset().field(name)


def test_a_plain_geometry_has_no_orbitals():
    with pytest.raises(molumen.ReadError, match="no orbitals"):
        molumen.from_arrays([1, 1], [[0, 0, 0], [0, 0, 0.7]]).field("HOMO")


WORDS = [
    "HOMO",
    " - ",
    "(",
    ")",
    "gradient",
    "ao:",
    "3",
    ",",
    " of ",
    "approximate-density",
    "=",
    "O",
]


@given(st.lists(st.sampled_from(WORDS), max_size=7).map("".join) | st.text(max_size=9))
def test_any_text_gives_a_field_or_a_message(text):
    try:
        assert isinstance(dataset("minimal").field(text), molumen.Field)
    except molumen.MolumenError as error:
        assert "\n" not in str(error)
