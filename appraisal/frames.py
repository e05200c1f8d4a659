"""Results as pandas frames."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


def yearly_frame(result: Mapping[str, Any], table: str = "lines") -> "pd.DataFrame":
    """One of an appraisal's yearly tables, such as "lines" or "ledger", with a row for each calendar year."""
    import pandas as pd  # Importing pandas takes longer than any appraisal, so only its users wait for it.

    return pd.DataFrame(result[table], index=pd.Index(result["years"], name="year"), dtype=float)
