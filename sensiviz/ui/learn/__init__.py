"""The Learn page: lessons and quizzes on the live canvas."""
