"""Which headings name samples, and what that does to a join."""

import pytest

from chemometrics.files.headings import is_date, is_identifier
from tests.files.tables import cells

NAMING = (
    "Sample|samples|Sample ID|sample_name|SampleNo|Sample index|SAMPLE NO|Lab No|Lab No.|Lab-Nr.|LIMS code|"
    "Object|Objects|Observation|obs|Obs. no|Subgroup|Subgroup number|Case|cases|Batch|Batches|Lot #|Runs|"
    "Row|Row name|ID|No|No.|#|_id|Name|index|Barcode|File name|Probe|Vial no|VIAL NO|Amino acid ID"
)
NOT_NAMING = (
    "|Date|Time|Day|NO|NO2|Exhaust NO|Acid No|Total base no.|Cetane No|iodine_nr|Refractive index|"
    "Wavenumber|Scans|Sample weight|Lipid|Casein|Objective|fat"
)


@pytest.mark.parametrize("heading", NAMING.split("|"))
def test_a_heading_that_names_samples(heading):
    assert is_identifier(heading)


@pytest.mark.parametrize("heading", [*NOT_NAMING.split("|"), 1100.0])
def test_a_heading_that_does_not(heading):
    assert not is_identifier(heading)


def test_only_a_date_is_a_date():
    headings = ["Date", "DATE", "Time", "Reaction time", "Candidate", ""]
    assert [heading for heading in headings if is_date(heading)] == ["Date", "DATE"]


def column(table, title):
    header, *rows = cells(table)
    return [row[header.index(title)] for row in rows]


@pytest.mark.parametrize("heading", ["Lab No", "Object", "Case", "Observation"])
def test_numbers_under_such_a_heading_join_a_lab_sheet(load, heading):
    readings = "Sample,a,b\n17,0.1,0.4\n12,0.2,0.5\n31,0.3,0.6\n45,0.7,0.8\n"
    lab = f"fat,{heading}\n3.5,31\n1.5,17\n9.5,88\n8.5,77\n"
    table = load({"readings.csv": readings, "lab.csv": lab})
    fat = column(table, "fat")
    assert (fat[0], fat[2]) == (1.5, 3.5)


def test_dates_that_samples_share_do_not_join_a_lab_sheet(load):
    readings = "Date,a,b\n" + "".join(f"2024-01-05,0.{row},0.{9 - row}\n" for row in range(1, 5))
    lab = "Date,fat\n2024-01-05,1.5\n2024-01-05,2.5\n2024-01-05,3.5\n2024-01-07,4.5\n"
    assert column(load({"readings.csv": readings, "lab.csv": lab}), "fat") == [1.5, 2.5, 3.5, 4.5]
