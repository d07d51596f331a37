from typing import Any

VERSION: str
MAX_GROUPS: int
MAX_ATTRIBUTES: int

def call(name: str, arguments: dict[str, Any], /) -> dict[str, Any]: ...
