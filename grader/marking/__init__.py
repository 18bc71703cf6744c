"""Judging one student's answers to one problem."""
