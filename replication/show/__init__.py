"""What every notebook calls: say, finding, table and figure."""

from .figures import figure
from .text import finding, pick, remark, say, table

__all__ = ["figure", "finding", "pick", "remark", "say", "table"]
