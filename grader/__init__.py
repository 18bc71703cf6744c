"""Machine Design exams with different numbers for every student, marked step by step."""
