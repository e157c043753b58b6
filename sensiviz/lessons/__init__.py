"""Lessons and quizzes, apart from any screen. docs/teaching.md describes the file."""
