import pytest

STRAIN, STRESS, LIFE = [0.01, 0.006, 0.004], [560, 490, 430], [600, 3100, 12000]


def table(heading, factors=(1, 1, 1), more=""):
    rows = zip(STRAIN, STRESS, LIFE, strict=True)
    lines = (
        ",".join(f"{x * k:g}" for x, k in zip(row, factors, strict=True)) + more for row in rows
    )
    return "\n".join([heading, *lines])


@pytest.mark.parametrize(
    ("heading", "factors", "said"),
    [
        ("Strain amplitude,Stress amplitude,Cycles", (1, 1, 1), "as amplitude"),
        ("Strain amplitude (%),Stress amplitude,2Nf", (100, 1, 2), "from percent"),
        ("εa [µε],σa [MPa],Reversals", (1e6, 1, 2), "from reversals"),
        ("Δε (%),Δσ (MPa),kcycles", (200, 2, 1e-3), "halved"),
        ("Dehnungsamplitude,Spannungsamplitude,Nf", (1, 1, 1), "as amplitude"),
    ],
)
def test_all_becomes_amplitudes_plain_strain_and_cycles(rig, heading, factors, said):
    result = rig("strain_life", table(heading, factors))
    assert result.columns == {
        "strain": STRAIN,
        "stress": STRESS,
        "life": LIFE,
        "runout": [False] * 3,
    }
    assert said in " ".join(result.data.record.read)
    assert not result.err


def test_per_cent_that_no_heading_states_is_asked_about(rig):
    text = table("Strain amplitude,Stress amplitude,N", (100, 1, 1))
    assert "add --strain-unit percent" in rig("strain_life", text).refusal
    assert rig("strain_life", text, "--strain-unit percent").columns["strain"] == STRAIN


def test_an_unstated_measure_gets_one_warning(rig):
    (warning,) = rig("strain_life", table("Strain,Stress,N")).data.notes
    assert "--stress-is range" in warning


def test_a_part_of_the_strain_is_not_the_strain(rig):
    text = table("Total strain amplitude,Sa,N,Plastic strain amplitude", more=",0.002")
    assert rig("strain_life", text).columns["strain"] == STRAIN
    refusal = rig("strain_life", table("Plastic strain amplitude,Sa,N")).refusal
    assert "total strain" in refusal
    assert "--" not in refusal


@pytest.mark.parametrize(
    ("heading", "value", "modulus"),
    [("E (GPa)", 205, 205_000), ("Modulus", 205_000, 205_000), ("Modulus", 205, None)],
)
def test_the_modulus_is_in_the_unit_of_the_stress_or_is_not_read(rig, heading, value, modulus):
    text = table(f"Strain amplitude,Sa (MPa),N,{heading}", more=f",{value}")
    assert rig("strain_life", text).data.settings["modulus"] == modulus


def test_the_published_steel(rig, shared):
    data = rig("strain_life", shared / "sae1137.csv").data
    assert (data.columns["strain"][0], data.columns["life"][0]) == (0.009, 4234 / 2)
    assert data.settings["modulus"] == pytest.approx(208_459)
