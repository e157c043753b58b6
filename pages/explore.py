"""Click a state and watch the change spread."""

from sensiviz.ui.explore.page import explorer
from sensiviz.ui.navigation import enter_page

explorer(*enter_page())
