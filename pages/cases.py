"""Learn a network from cases, or fit the open one."""

from sensiviz.ui.cases.page import cases_page
from sensiviz.ui.navigation import enter_page

cases_page(*enter_page())
