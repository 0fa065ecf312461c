"""What the page "Find your own clock" is given. The browser checks hold its fit to ours."""

import numpy as np
import pytest

from tools import notebooks, own_clock


def test_the_stored_summary_is_todays_fit_of_the_caregivers():
    if reason := notebooks.missing_data("20_caregivers"):
        pytest.skip(reason)
    fresh, stored = own_clock.summarise(), own_clock.stored_population()[1]
    assert fresh.pop("source") == stored.pop("source") and fresh.keys() == stored.keys()
    for name, values in fresh.items():
        assert np.allclose(values, stored[name], rtol=0.01, atol=1e-3 * (name != "k_deciles")), name
