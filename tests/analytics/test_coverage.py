import numpy as np
import pandas as pd
import pytest

from analytics.coverage import daily_coverage


@pytest.mark.parametrize(("first", "last"), [("03-30", "04-02"), ("10-26", "10-29")])
def test_a_clock_change_is_no_gap_and_a_missing_day_is(first, last):
    times = pd.date_range(f"2024-{first}", f"2024-{last} 23:00", freq="h", tz="Europe/Berlin")
    times = times[:-48].append(times[-24:])
    instants, clock = (
        t.to_numpy("datetime64[s]") for t in (times.tz_convert(None), times.tz_localize(None))
    )
    values = np.ones((len(times), 2))
    values[:6, 1] = np.nan
    shares = daily_coverage(instants, clock, values, 3600).shares
    assert shares.T.tolist() == [[1, 1, 0, 1], [0.75, 1, 0, 1]]
