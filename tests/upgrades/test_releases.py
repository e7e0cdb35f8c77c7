from pathlib import Path

import pytest

from tests.installations import run_all, verdicts
from tests.upgrades.expected import expected_verdicts
from tests.upgrades.plant import NAME, THROUGH

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_backup_restores_verifies_and_gives_the_same_or_the_corrected_results(release, tmp_path):
    *steps, (_, results) = run_all(
        tmp_path / "data",
        ["restore", release / "backup.zip"],
        ["rebuild"],
        ["verify", "--results", "--against", release / "backup.zip"],
        ["results", "--facility", NAME, "--through", THROUGH, "--format", "csv"],
    )
    assert [status for status, _ in steps] == [0, 0, 0], steps
    assert verdicts(results) == expected_verdicts(release)
