"""Click a state and watch the change spread."""

from sensiviz.ui.explore.page import explore_page
from sensiviz.ui.navigation import enter_page

explore_page(*enter_page())
