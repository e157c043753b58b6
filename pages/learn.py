"""Lessons and quizzes."""

from sensiviz.ui.learn.page import learn_page
from sensiviz.ui.navigation import enter_page

learn_page(*enter_page())
