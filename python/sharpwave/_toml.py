"""Python values as TOML text, with a name standing in for each array or function."""

import datetime
import numbers
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import tomli_w

from ._data import Data, is_array
from ._functions import Function
from ._messages import InputError

# The way to a value: the keys of tables and the indices of lists.
Place = tuple[str | int, ...]
Values = dict[str, Data | Function]

FIELD_TABLES = ("define", "material", "initial", "exact", "source")
SIGNAL_TABLES = ("boundary", "event")
MAX_DEPTH = 16


def key_of(place: Place) -> str:
    return ".".join(part for part in place if isinstance(part, str))


def kind_of(place: Place) -> str:
    return str(place[0]).lower()


def stand_in(place: Place) -> str:
    """A name for [define], under which the saved problem holds the data of this place."""
    return re.sub(r"\W", "_", "_".join(map(str, ("data", *place))), flags=re.ASCII)


def holds_field(place: Place) -> bool:
    table = kind_of(place)
    return table in SIGNAL_TABLES and len(place) > 2 or table in FIELD_TABLES and len(place) == 2


def field_from(value: Any, place: Place) -> Data | Function | None:
    """None for what TOML itself can say."""
    key, is_signal = key_of(place), kind_of(place) in SIGNAL_TABLES
    if callable(value):
        if is_signal or not holds_field(place):
            kinds = "a number, a formula or a DataArray" if is_signal else "a number or a formula"
            raise InputError(f"{key}: cannot be a Python function; give {kinds}")
        return Function(value, key)
    if not holds_field(place):
        return None
    if isinstance(value, Mapping) and "data" in value:
        options = {name: option for name, option in value.items() if name != "data"}
        return Data.copy_of(value["data"], key, options)
    if is_array(value) and not hasattr(value, "coords") and "boundary" in key.lower().split("."):
        raise InputError(
            f"{key}: a plain array could run along the side or in time; give a DataArray"
        )
    is_list = isinstance(value, list | tuple | range) and not is_signal
    return Data.copy_of(value, key) if is_list or is_array(value) else None


def plain(value: Any, place: Place, found: Values) -> Any:
    """In TOML's own types. Arrays and functions go into `found`, and their names stand for them."""
    if len(place) > MAX_DEPTH:
        raise InputError(f"{key_of(place[:2])}: is nested too deeply")
    if place and (field := field_from(value, place)):
        found[stand_in(place)] = field
        return stand_in(place)
    if hasattr(value, "__array__") and not isinstance(value, Mapping):
        array = np.asarray(value)
        value = (array.astype("datetime64[us]") if array.dtype.kind == "M" else array).tolist()
    if isinstance(value, Mapping):
        entries = ((str(key), item) for key, item in value.items() if item is not None)
        return {key: plain(item, (*place, key), found) for key, item in entries}
    if isinstance(value, list | tuple | range):
        return [plain(item, (*place, n), found) for n, item in enumerate(value)]
    if isinstance(value, datetime.date) or isinstance(value, int) and abs(value) < 2**63:
        return value
    if isinstance(value, numbers.Real | str | os.PathLike):
        return float(value) if isinstance(value, numbers.Real) else os.fsdecode(value)
    raise InputError(f"{key_of(place)}: cannot be {value!r:.60}, which is a {type(value).__name__}")


def to_toml(value: Any, place: Place, found: Values) -> str:
    """As it would follow `key =`. Only within two lists does the writer put any table in line."""
    text = tomli_w.dumps({"key": [[plain(value, place, found)]]})
    return text.split("[", 2)[2].rsplit(",", 2)[0].strip()


def places_of(value: Any, names: Values, place: Place = ()) -> dict[str, Place]:
    """Where in the tables these names still stand, now that overrides have been applied."""
    if isinstance(value, dict | list):
        inner = value.items() if isinstance(value, dict) else enumerate(value)
        return {
            name: at
            for key, item in inner
            for name, at in places_of(item, names, (*place, key)).items()
        }
    return {value: place} if isinstance(value, str) and value in names else {}
